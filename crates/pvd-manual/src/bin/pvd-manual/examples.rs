//! Runs the commands that the manual shows. `docs/contributing.md` has the rules.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use pvd_manual::PAGES_WITH_RUST;

use crate::{
    page::{Block, Page},
    shell::Shell,
};

/// Gives the first fault of each page.
pub(crate) fn run(pvd: &Path, pages: &[Page]) -> Result<Vec<String>> {
    let (mut faults, mut count) = (Vec::new(), 0);
    for page in pages {
        let mut shell = Shell::new(pvd)?;
        for block in page.blocks() {
            match run_block(&mut shell, page, &block) {
                Ok(commands) => count += commands,
                Err(error) => {
                    faults.push(format!("{}, line {}: {error:#}", page.name, block.line));
                    break;
                }
            }
        }
    }
    eprintln!("Ran {count} commands of the manual.");
    Ok(faults)
}

/// Gives the number of commands that were run.
fn run_block(shell: &mut Shell, page: &Page, block: &Block) -> Result<usize> {
    if let Some((_, name)) = block.label.split_once(" file=") {
        shell.write(name, &block.code)?;
    }
    let is_tested = block.label != "rust" || PAGES_WITH_RUST.contains(&&*page.name);
    ensure!(is_tested, "no test runs this Rust; add the page to crates/pvd-manual/src/lib.rs");
    let commands = commands(block);
    if !commands.iter().any(|(line, _)| line.starts_with("pvd ")) {
        return Ok(0);
    }
    for (line, expected) in &commands {
        let shown = shell.run(line).with_context(|| format!("`{line}`"))?;
        if let Some(expected) = expected {
            // The page and this run may each be off by the default tolerance.
            let tolerance = if line.contains("--query-radius") { 1e-3 } else { 1e-6 };
            ensure!(agree(expected, &shown, 2.0 * tolerance), "`{line}` shows:\n{shown}");
        }
    }
    Ok(commands.len())
}

/// Each command without its comment, and its output where the block shows that.
fn commands(block: &Block) -> Vec<(String, Option<String>)> {
    let bare = |line: &str| line.split(" # ").next().unwrap_or_default().trim().to_owned();
    let mut commands = Vec::new();
    for line in block.code.replace("\\\n", "").lines() {
        match (&*block.label, line.strip_prefix("$ "), commands.last_mut()) {
            ("sh", ..) => commands.push((bare(line), None)),
            ("console", Some(command), _) => commands.push((bare(command), Some(String::new()))),
            ("console", None, Some((_, Some(output)))) => *output += &format!("{line}\n"),
            _ => {}
        }
    }
    commands
}

/// Whether two outputs are the same, but for the last digits of numbers with a decimal point.
fn agree(expected: &str, shown: &str, tolerance: f64) -> bool {
    let number = |cell: &str| cell.parse::<f64>().ok().filter(|_| cell.contains('.'));
    let [expected, shown] =
        [expected, shown].map(|text| text.trim_end().split([',', '\n']).collect::<Vec<_>>());
    expected.len() == shown.len()
        && expected.iter().zip(&shown).all(|(a, b)| {
            a == b || number(a).zip(number(b)).is_some_and(|(a, b)| (a - b).abs() <= tolerance)
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_last_digits_may_differ() {
        assert!(agree("a,0.5000001\n", "a,0.5\n", 1e-6));
        for other in ["b,0.5\n", "a,0.51\n", "a,0.5\nb,0.1\n", ""] {
            assert!(!agree("a,0.5\n", other, 1e-6), "{other}");
        }
        assert!(!agree("007", "7", 1e-6));
    }

    #[test]
    fn a_console_block_pairs_commands_with_their_output() {
        let code = "$ pvd a \\\n-b  # why\none\ntwo\n$ pvd c\n".into();
        assert_eq!(
            commands(&Block { label: "console".into(), line: 1, code }),
            [("pvd a -b".into(), Some("one\ntwo\n".into())), ("pvd c".into(), Some(String::new()))]
        );
    }
}
