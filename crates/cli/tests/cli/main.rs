//! The command, run as a user would run it.

mod embedding;
mod faults;
mod interface;
mod pictures;
mod running;
mod shared_data;
mod solids;
mod window;
