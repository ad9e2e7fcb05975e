//! Where the answer goes: standard output, or a file that only a whole answer replaces.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use gb::Error;

use crate::failure::Exit;
use crate::watchdog::Watchdog;

type Answer<'a> = &'a mut dyn FnMut(&mut File) -> Result<(), Error>;

pub(crate) struct Output {
    target: Target,
    name: String,
    watchdog: Watchdog,
}

enum Target {
    Standard,
    /// A device, a pipe or an open descriptor, which must be written and never replaced.
    Special(PathBuf),
    Regular(PathBuf),
}

impl Output {
    /// Fails if `path` could not be written later.
    pub(crate) fn new(path: Option<&Path>, watchdog: Watchdog) -> Result<Self, Exit> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self { target: Target::Standard, name: "the output".into(), watchdog });
        };
        let name = path.display().to_string();
        Ok(Self { target: examine(path).map_err(|why| unwritable(&name, &why))?, name, watchdog })
    }

    /// `answer` gets a file with no buffer, so it should write in large pieces.
    pub(crate) fn write(self, mut answer: impl FnMut(&mut File) -> Result<(), Error>) -> Result<(), Exit> {
        self.write_once(&mut answer)
    }

    fn write_once(self, answer: Answer<'_>) -> Result<(), Exit> {
        let outcome = match &self.target {
            Target::Standard => self.stream(standard_output(), answer),
            Target::Special(path) => self.stream(File::options().append(true).open(path), answer),
            Target::Regular(path) => self.replace(path, answer).inspect_err(|_| self.watchdog.lock().tidy()),
        };
        outcome.map_err(|error| match error {
            Error::Io(why) if why.kind() == ErrorKind::BrokenPipe => Exit::quiet(0),
            Error::Io(why) => unwritable(&self.name, &why),
            other => other.into(),
        })
    }

    fn stream(&self, file: io::Result<File>, answer: Answer<'_>) -> Result<(), Error> {
        let mut file = file?;
        // Anything but a plain file may lead to the terminal that shows the progress.
        if !file.metadata().is_ok_and(|about| about.is_file()) {
            self.watchdog.lock().hide_progress();
        }
        answer(&mut file)
    }

    fn replace(&self, path: &Path, answer: Answer<'_>) -> Result<(), Error> {
        let mut state = self.watchdog.lock();
        let (name, mut draft) = draft_beside(path)?;
        state.draft = Some(name.clone());
        drop(state);
        if let Ok(old) = fs::metadata(path) {
            draft.set_permissions(old.permissions())?;
        }
        answer(&mut draft)?;
        // Some file systems report a full disk no sooner than this.
        draft.sync_data()?;
        let mut state = self.watchdog.lock();
        fs::rename(name, path)?;
        (state.draft, state.settled) = (None, true);
        Ok(())
    }
}

fn unwritable(name: &str, why: &io::Error) -> Exit {
    Exit::invalid(format!("cannot write {name}: {why}"))
}

fn examine(path: &Path) -> io::Result<Target> {
    match fs::metadata(path) {
        Ok(about) if about.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Ok(about) if !about.is_file() => return Ok(Target::Special(path.to_owned())),
        Ok(_) => drop(File::options().append(true).open(path)?),
        Err(why) if why.kind() == ErrorKind::NotFound => {}
        Err(why) => return Err(why),
    }
    // A link stays a link. There is no cycle, or the metadata would have been an error.
    let mut path = path.to_owned();
    while let Ok(target) = fs::read_link(&path) {
        if path.starts_with("/proc") || path.starts_with("/dev/fd") {
            return Ok(Target::Special(path));
        }
        path.set_file_name(target);
    }
    fs::remove_file(draft_beside(&path)?.0)?;
    Ok(Target::Regular(path))
}

/// In the same directory, since only there is a rename atomic.
fn draft_beside(path: &Path) -> io::Result<(PathBuf, File)> {
    let draft = path.with_file_name(format!(".gb-{:x}", RandomState::new().hash_one(())));
    File::create_new(&draft).map(|file| (draft, file))
}

/// Standard output without its line buffer, which would search every byte for a newline.
fn standard_output() -> io::Result<File> {
    #[cfg(unix)]
    let copy = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let copy = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    copy.map(File::from)
}
