//! Keeps finished work in a directory, so that the same call goes on where it was stopped.

mod folder;
mod matrices;
mod primes;
mod question;

pub(crate) use self::folder::Folder;
pub(crate) use self::matrices::prime_basis;
pub(crate) use self::primes::lift;
pub(crate) use self::question::Stored;
