//! The `pvd` command: arguments and messages around the library.

mod advice;
mod commands;
mod exit;
mod input;
mod output;
mod path;
mod progress;
mod reading;
mod remote;
mod source;
mod stats;
mod values;

use std::process::ExitCode;

use clap::Parser;

const EXAMPLES: &str = "\
Objects are a table with one of these sets of columns, and perhaps id; or GeoJSON:
  lon,lat,radius   discs on the globe, with the radius in metres
  x,y,radius       discs in the plane (x,y,z,radius: balls; x,radius: intervals)

Examples:
  pvd nearest objects.csv --at 120,45
  pvd track objects.csv path.csv --probability
  pvd build objects.csv -o objects.pvd && pvd serve objects.pvd";

/// Finds the most probable nearest object, among objects whose positions are uncertain.
#[derive(Parser)]
#[command(name = "pvd", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    exit::report(Cli::parse().command.run())
}
