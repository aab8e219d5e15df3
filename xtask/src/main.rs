//! The tasks of this workspace. It has no dependencies, so that it compiles in a moment.

mod ci;
mod demo;
mod docs;
mod experiments;
mod layers;
mod process;

use std::{env, process::ExitCode};

use process::{Result, cargo, run};

const USAGE: &str = "\
Usage: cargo xtask TASK

Tasks:
  demo               Follow a path among 10,000 generated objects; the files go to target/demo
  test [ARGUMENTS]   Run every test; the arguments go to cargo test
  docs [--check]     Build the manual and the API reference in target/site, and check their links;
                     with --check, also run the manual's commands
  layers             Check that each crate depends only on the layers before it
  ci                 Check formatting, layers, lints, tests, documentation and reference answers
  bench [ARGUMENTS]  Run the benchmarks; the arguments go to cargo bench
  experiments [--quick] [--la FILE] [-o FOLDER]
                     Rerun the experiments of the paper; the files go to target/experiments";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let outcome = match arguments[..] {
        ["demo"] => demo::demo(),
        ["test", ref rest @ ..] => test(rest),
        ["docs"] => docs::site(),
        ["docs", "--check"] => docs::check(),
        ["layers"] => layers::layers(),
        ["ci"] => ci::ci(),
        ["bench", ref rest @ ..] => {
            run(cargo(&["bench", "--package", "pvd-bench", "--features", "sqlite"]).args(rest))
        }
        ["experiments", ref rest @ ..] => experiments::experiments(rest),
        ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    if let Err(error) = outcome {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn test(arguments: &[&str]) -> Result<()> {
    // The benchmarks have no tests, and their peers are slow to compile.
    run(cargo(&["test", "--workspace", "--exclude", "pvd-bench"]).args(arguments))
}
