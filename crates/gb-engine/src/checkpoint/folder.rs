//! The files of a checkpoint: whose they are, and whether they are whole.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use gb_poly::{Control, Error};
use sha2::{Digest as _, Sha256};

/// A value of SHA-256.
pub(super) type Digest = [u8; 32];

/// Every version of the format starts with this and its number, and ends with the same checksum.
const MAGIC: &[u8; 8] = b"gb-chkpt";
const VERSION: u32 = 1;
const HEADER: usize = 44;

const RECORD: &str = ".gbc";
const DRAFT: &str = ".gbc-draft";

/// The bytes handled between two looks at the control.
const PIECE: usize = 1 << 20;

/// A directory that holds no whole file of another question.
#[derive(Debug)]
pub(crate) struct Folder {
    path: PathBuf,
    header: Vec<u8>,
    /// The records that were there at the start.
    pub(super) names: Vec<String>,
    control: Control,
    _lock: Option<File>,
}

impl Folder {
    pub(super) fn open(path: &Path, question: Digest, control: &Control) -> Result<Self, Error> {
        let header = [&MAGIC[..], &VERSION.to_le_bytes(), &question].concat();
        let mut folder =
            Self { path: path.to_owned(), header, names: Vec::new(), control: control.clone(), _lock: None };
        fs::create_dir_all(path).map_err(|why| folder.failure(&why))?;
        // Where there are no locks, two runs at worst tear each other's files.
        folder._lock = File::open(path).ok();
        if let Some(Err(TryLockError::WouldBlock)) = folder._lock.as_ref().map(File::try_lock) {
            return Err(folder.refusal("is in use by another run"));
        }
        let files = fs::read_dir(path).and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let files = files.map_err(|why| folder.failure(&why))?;
        let files: Vec<_> = files.iter().filter_map(|file| file.file_name().into_string().ok()).collect();
        folder.names = files.iter().filter_map(|file| file.strip_suffix(RECORD)).map(String::from).collect();
        folder.names.sort();
        folder.names.iter().try_for_each(|name| folder.admit(name))?;

        for draft in files.iter().filter(|file| file.ends_with(DRAFT)) {
            fs::remove_file(path.join(draft)).map_err(|why| folder.failure(&why))?;
        }
        // A directory that cannot be written should fail now, and not after the first hour.
        let trial = folder.file("trial", DRAFT);
        File::create_new(&trial).and_then(|_| fs::remove_file(trial)).map_err(|why| folder.failure(&why))?;
        Ok(folder)
    }

    /// Fails if the record is whole and not ours.
    fn admit(&self, name: &str) -> Result<(), Error> {
        self.control.check()?;
        let mut header = Vec::new();
        File::open(self.file(name, RECORD))
            .and_then(|file| file.take(HEADER as u64).read_to_end(&mut header))
            .map_err(|why| self.failure(&why))?;
        let Some(version) = header.strip_prefix(MAGIC).and_then(<[u8]>::first_chunk) else { return Ok(()) };
        if header == self.header || self.whole(name)?.is_none() {
            return Ok(());
        }
        Err(self.refusal(&match u32::from_le_bytes(*version) {
            VERSION => "belongs to another system, field, order, elimination or greatest degree".to_owned(),
            later => format!("has format {later}, and this gb reads only format {VERSION}: use a later gb"),
        }))
    }

    /// The body of a record and its checksum, unless it is missing or torn.
    pub(super) fn read(&self, name: &str) -> Result<Option<(Vec<u8>, Digest)>, Error> {
        let mut record = self.whole(name)?.filter(|(bytes, _)| bytes.starts_with(&self.header));
        if let Some((bytes, _)) = &mut record {
            bytes.drain(..HEADER);
        }
        Ok(record)
    }

    /// A file's checksum and all that comes before it, if the two agree.
    fn whole(&self, name: &str) -> Result<Option<(Vec<u8>, Digest)>, Error> {
        let file = match File::open(self.file(name, RECORD)) {
            Err(why) if why.kind() == io::ErrorKind::NotFound => return Ok(None),
            opened => opened.map_err(|why| self.failure(&why))?,
        };
        let (mut bytes, mut hash, mut checksum) = (Vec::new(), Sha256::new(), Digest::default());
        let length = file.metadata().map_err(|why| self.failure(&why))?.len() as usize;
        let Some(length) = length.checked_sub(checksum.len()) else { return Ok(None) };
        self.control.reserve(length)?;
        for start in (0..length).step_by(PIECE) {
            self.control.check()?;
            bytes.resize(length.min(start + PIECE), 0);
            (&file).read_exact(&mut bytes[start..]).map_err(|why| self.failure(&why))?;
            hash.update(&bytes[start..]);
        }
        (&file).read_exact(&mut checksum).map_err(|why| self.failure(&why))?;
        Ok((hash.finalize()[..] == checksum).then_some((bytes, checksum)))
    }

    /// Stores a record, which appears whole or not at all, and gives its checksum.
    ///
    /// Nothing waits for the disk: a file that a power cut tears fails its checksum.
    pub(super) fn write(&self, name: &str, body: &[u8]) -> Result<Digest, Error> {
        let draft = self.file(name, DRAFT);
        let written = self.fill(&draft, body).and_then(|checksum| {
            fs::rename(&draft, self.file(name, RECORD)).map(|()| checksum).map_err(|why| self.failure(&why))
        });
        written.inspect_err(|_| drop(fs::remove_file(draft)))
    }

    fn fill(&self, draft: &Path, body: &[u8]) -> Result<Digest, Error> {
        let (mut file, mut hash) = (File::create(draft).map_err(|why| self.failure(&why))?, Sha256::new());
        for piece in [&self.header[..]].into_iter().chain(body.chunks(PIECE)) {
            self.control.check()?;
            hash.update(piece);
            file.write_all(piece).map_err(|why| self.failure(&why))?;
        }
        let checksum: Digest = hash.finalize().into();
        file.write_all(&checksum).map(|()| checksum).map_err(|why| self.failure(&why))
    }

    fn file(&self, name: &str, ending: &str) -> PathBuf {
        self.path.join(format!("{name}{ending}"))
    }

    pub(super) fn refusal(&self, cause: &str) -> Error {
        Error::Invalid(format!("the checkpoint in {} {cause}", self.path.display()))
    }

    fn failure(&self, why: &io::Error) -> Error {
        Error::Invalid(format!("cannot keep a checkpoint in {}: {why}", self.path.display()))
    }
}
