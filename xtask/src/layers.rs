//! Holds the crates to the layers in `docs/architecture.md`.

use std::{fs, process::Stdio};

use crate::process::{Result, cargo, root};

/// What a user of a library must not have to compile.
const HEAVY: [&str; 3] = ["axum", "clap", "tokio"];
/// The first crate that may depend on those.
const FIRST_HEAVY: &str = "pvd-server";

pub(crate) fn layers() -> Result<()> {
    let page = fs::read_to_string(root().join("docs/architecture.md"))?;
    // Dependencies of tests are left out: no user compiles them.
    let output = cargo(&["tree", "--workspace", "--all-features", "--edges=normal,build"])
        .args(["--target=all", "--no-dedupe", "--prefix=depth", "--color=never"])
        .stderr(Stdio::inherit())
        .output()?;
    if !output.status.success() {
        return Err(format!("`cargo tree` ended with {}", output.status).into());
    }
    let faults = faults(&page, &String::from_utf8(output.stdout)?);
    if !faults.is_empty() {
        return Err(format!("docs/architecture.md is not kept to:\n{}", faults.join("\n")).into());
    }
    eprintln!("Every crate depends only on the layers before its own.");
    Ok(())
}

/// In `tree`, each line is a depth and a crate. Those of depth 0 are the workspace's.
fn faults(page: &str, tree: &str) -> Vec<String> {
    let rows: Vec<_> = page.lines().filter_map(|line| line.split('|').nth(1)).collect();
    let layer = |name: &str| rows.iter().position(|row| row.contains(&format!("`{name}`")));
    let (mut faults, mut owner) = (Vec::new(), "");
    for word in tree.lines().filter_map(|line| line.split_whitespace().next()) {
        let name = word.trim_start_matches(|character: char| character.is_ascii_digit());
        let fault = if word.starts_with('0') {
            owner = name;
            layer(name).is_none().then(|| format!("{name} has no layer"))
        } else if layer(name).is_some_and(|own| Some(own) >= layer(owner)) {
            Some(format!("{owner} depends on {name}, which is not in a layer before it"))
        } else {
            let is_heavy = HEAVY.contains(&name) && layer(owner) < layer(FIRST_HEAVY);
            is_heavy.then(|| format!("{owner} pulls in {name}"))
        };
        faults.extend(fault.filter(|fault| !faults.contains(fault)));
    }
    faults
}

#[cfg(test)]
mod tests {
    use super::faults;

    const PAGE: &str = "| `low` | not `high` |\n| `left`, `right` | |\n| `pvd-server` | |";

    #[test]
    fn a_crate_may_use_the_layers_before_it() {
        let tree = "0low v1\n1serde v1\n\n0pvd-server v1\n1left v1\n2low v1\n1tokio v1";
        assert_eq!(faults(PAGE, tree), [""; 0]);
    }

    #[test]
    fn every_other_dependency_is_named() {
        let tree = "0low v1\n1left v1\n\n0left v1\n1right v1\n1web v1\n2tokio v1\n\n0high v1";
        assert_eq!(
            faults(PAGE, tree),
            [
                "low depends on left, which is not in a layer before it",
                "left depends on right, which is not in a layer before it",
                "left pulls in tokio",
                "high has no layer"
            ]
        );
    }
}
