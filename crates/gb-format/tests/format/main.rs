//! Reading and writing, through the public interface. One binary for all, since each costs a link.

mod reading;
mod scripts;
mod twins;
