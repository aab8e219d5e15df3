//! The heavy part of `cargo xtask docs`.

mod examples;
mod formulas;
mod links;
mod options;
mod page;
mod shell;
mod site;

use std::{env, path::Path};

use anyhow::{Result, bail};

fn main() -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize()?;
    let pages = page::read_all(&root)?;
    match &env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [task, reference, site] if task == "site" => {
            site::build(&root, &pages, reference.as_ref(), site.as_ref())?;
            let faults = links::check_site(site.as_ref())?;
            report([faults, links::check_readme(&root, site.as_ref())?].concat())
        }
        [task, pvd] if task == "examples" => {
            let faults = options::check(pvd.as_ref(), &pages)?;
            report([faults, examples::run(pvd.as_ref(), &pages)?].concat())
        }
        _ => bail!("usage: pvd-manual site RUSTDOC-FOLDER SITE-FOLDER | examples PVD-BINARY"),
    }
}

fn report(faults: Vec<String>) -> Result<()> {
    if !faults.is_empty() {
        bail!("the manual has faults:\n{}", faults.join("\n"));
    }
    Ok(())
}
