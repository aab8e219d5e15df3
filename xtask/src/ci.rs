//! Everything that a change must pass, quickest first.

use std::process::Command;

use crate::process::{Result, build_pvd, cargo, root, run};

/// The runs of the reference checker, each as its arguments.
const REFERENCE_RUNS: &[&[&str]] = &[&[], &["--store"]];

pub(crate) fn ci() -> Result<()> {
    run(&mut cargo(&["fmt", "--all", "--check"]))?;
    // The page's tsconfig.json asks for checkJs, strict and noEmit.
    run(Command::new("tsc").args(["--project", "crates/pvd-server/page"]).current_dir(root()))?;
    // This also compiles what no test runs, such as the benchmarks.
    let everything = ["--locked", "--workspace", "--all-targets", "--all-features"];
    run(cargo(&["clippy"]).args(everything).args(["--", "-D", "warnings"]))?;
    crate::layers::layers()?;
    run(&mut cargo(&["xtask", "test"]))?;
    run(&mut cargo(&["xtask", "test", "--test", "browser", "--", "--ignored"]))?;
    crate::demo::demo()?;
    crate::docs::check()?;
    crate::experiments::experiments(&["--quick"])?;
    check_reference_answers()
}

/// The reference cases hold real data, which is kept beside the repository and not in it.
fn check_reference_answers() -> Result<()> {
    let shared = root().join("../shared");
    if !shared.exists() {
        eprintln!("There is no ../shared, so the reference answers are not checked.");
        return Ok(());
    }
    let (checker, binary) = (shared.join("check-answers"), build_pvd()?);
    for arguments in REFERENCE_RUNS {
        run(Command::new("python3").arg(&checker).arg(&binary).args(*arguments))?;
    }
    Ok(())
}
