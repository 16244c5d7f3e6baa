//! The command, run as a user would run it.

mod faults;
mod interface;
mod running;
mod shared_data;
