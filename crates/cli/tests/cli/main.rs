//! The command, run as a user would run it.

mod annotation;
mod bench;
mod crossings;
mod embedding;
mod faults;
mod formats;
mod given_maps;
mod interface;
mod other_programs;
mod pictures;
mod pipelines;
mod running;
mod saved;
mod shared_data;
mod solids;
mod spectra;
mod surfaces;
mod tutorial;
mod upward;
mod weights;
mod window;
mod xyz;
