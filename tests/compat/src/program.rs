//! A user's program. It is only ever added to: see README.md.

mod builder;
mod bundles;
mod configuration;
mod descriptions;
mod impls;
mod manifest;
mod options;
mod runtime;
mod samples;
mod shapes;
mod shapes_2;
mod values;
