//! The docs site: the manual and the API reference.

use std::{fs, path::PathBuf, process::Command};

use crate::process::{Result, build_pvd, cargo, run, target};

/// The crate that holds mdBook, so that this one need not.
const MANUAL: [&str; 4] = ["--package", "pvd-manual", "--features", "site"];

/// Builds the site and checks its links.
pub(crate) fn site() -> Result<()> {
    let site = target()?.join("site");
    run(manual("site").arg(reference()?).arg(&site))?;
    println!("Open {}", site.join("index.html").display());
    Ok(())
}

/// Also runs the commands that the manual shows. Its Rust examples are among the tests.
pub(crate) fn check() -> Result<()> {
    run(cargo(&["test", "--bins"]).args(MANUAL))?;
    site()?;
    let pvd = build_pvd()?;
    run(manual("examples").arg(pvd))
}

/// Builds the API reference, and gives its folder.
fn reference() -> Result<PathBuf> {
    let document = |options: &[&str]| {
        let mut command = cargo(&["doc", "--workspace", "--no-deps"]);
        run(command.args(options).env("RUSTDOCFLAGS", "-D warnings"))
    };
    // Rustdoc adds to what is there, which may be other crates.
    run(&mut cargo(&["clean", "--quiet", "--doc"]))?;
    document(&[])?;
    // It links only to crates whose folders exist, so all is written again: without its index a
    // crate is out of date. One job at a time, because Cargo first removes that crate's folder.
    let folder = target()?.join("doc");
    for entry in fs::read_dir(&folder)? {
        let index = entry?.path().join("index.html");
        if index.exists() {
            fs::remove_file(index)?;
        }
    }
    document(&["--jobs", "1"])?;
    Ok(folder)
}

fn manual(task: &str) -> Command {
    let mut command = cargo(&["run"]);
    command.args(MANUAL).args(["--", task]);
    command
}
