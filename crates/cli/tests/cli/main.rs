//! The command, run as a user would run it.

mod animations;
mod annotation;
mod bench;
mod claims;
mod crossings;
#[cfg(unix)]
mod desktop;
mod embedding;
mod faults;
mod figures;
mod formats;
mod given_maps;
mod growth;
mod info;
mod interface;
mod maps;
mod more_spellings;
mod nets;
mod nothing_lost;
mod other_programs;
mod pictures;
mod pipelines;
mod released;
mod representations;
mod running;
mod saved;
mod shared_data;
mod solids;
mod space;
mod spectra;
mod surfaces;
mod tutorial;
mod upward;
mod weights;
#[cfg(unix)]
mod window;
#[cfg(target_os = "linux")]
mod window_faults;
mod words;
mod xyz;
