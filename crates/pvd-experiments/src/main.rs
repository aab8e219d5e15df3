//! The experiments of the paper's Section 6. Run them with `cargo xtask experiments`.

mod charts;
mod family;
mod measure;
mod method;
mod paged;
mod plan;
mod published;
mod stamp;
mod subject;
mod sweep;
mod tables;
#[cfg(test)]
mod tests;
mod truth;

use std::path::{Path, PathBuf};
use std::{fs, process::ExitCode, time::Instant};

use anyhow::{Context, Result};
use clap::Parser;
use cpu_time::ProcessTime;

use crate::{family::Family, plan::Plan, stamp::Stamp, sweep::Sweep, tables::Tables};

/// Reruns the experiments of the paper, and checks every answer.
#[derive(Parser)]
#[command(bin_name = "cargo xtask experiments", args_override_self = true)]
struct Arguments {
    /// Run every sweep in small
    #[arg(long)]
    quick: bool,
    /// Discs in the plane to use as the set L, such as the block groups of Los Angeles
    #[arg(long, value_name = "FILE")]
    la: Option<PathBuf>,
    /// Where the tables and charts go
    #[arg(short, long, value_name = "FOLDER", default_value = "target/experiments")]
    output: PathBuf,
}

fn main() -> ExitCode {
    let Arguments { quick, la, output } = Arguments::parse();
    let plan = if quick { &Plan::QUICK } else { &Plan::FULL };
    if let Err(error) = run(plan, la.as_deref(), &output) {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(plan: &Plan, real: Option<&Path>, folder: &Path) -> Result<()> {
    let (started, stamp) = (Instant::now(), Stamp::take());
    let mut families = Family::generated(plan)?;
    match real {
        Some(file) => families.push(Family::real(file, plan)?),
        None => eprintln!("There is no --la FILE, so the set L is left out."),
    }
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    let mut tables = Tables::create(folder, &stamp)?;

    let (mut done, total) = (0, families.iter().map(|family| family.sets.len()).sum::<usize>());
    for family in &families {
        let mut outcomes = sweep::Outcomes::new();
        for set in &family.sets {
            done += 1;
            let name = format!("{} {}({})", family.space_name(), family.name, set.len());
            let tell = |step: &str| {
                eprintln!("[{done}/{total}] {:4} s  {name}: {step}", started.elapsed().as_secs());
            };
            let builds = sweep::measure_set(plan, family, set, &mut outcomes, &tell);
            tables.add_builds(family, set.len(), &builds.with_context(|| name.clone())?)?;
        }
        for sweep in Sweep::of(family) {
            let rows = sweep.rows(plan, family, &outcomes);
            tables.add_results(family, sweep, &rows)?;
            let name = format!("{}-{}-{}.svg", family.space_name(), family.name, sweep.name());
            let file = folder.join(name);
            fs::write(&file, charts::draw(plan, family, sweep, &rows, &stamp))
                .with_context(|| format!("cannot write {}", file.display()))?;
        }
    }
    eprintln!(
        "Every answer of the exact engines was right. It took {} s, and {} s of processor time.\n\
         The tables and charts are in {}.",
        started.elapsed().as_secs(),
        ProcessTime::now().as_duration().as_secs(),
        folder.display()
    );
    Ok(())
}
