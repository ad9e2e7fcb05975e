//! Where the answer goes: standard output, or a file that only a whole answer replaces.

use std::fs::File;
use std::io;
use std::path::PathBuf;

use crate::failure::Failure;

pub(crate) struct Output {
    pub(crate) path: Option<PathBuf>,
}

impl Output {
    pub(crate) fn write(
        self,
        answer: impl FnOnce(&mut File) -> Result<(), gb::Error>,
    ) -> Result<(), Failure> {
        use std::os::fd::AsFd;
        let mut file = match &self.path {
            Some(path) => File::create(path),
            None => io::stdout().as_fd().try_clone_to_owned().map(File::from),
        }
        .map_err(gb::Error::from)?;
        Ok(answer(&mut file)?)
    }
}
