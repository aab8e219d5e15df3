//! Finds commands and options that `pvd --help` lists and the manual does not.

use std::{path::Path, process::Command};

use anyhow::{Result, ensure};

use crate::page::Page;

pub(crate) fn check(pvd: &Path, pages: &[Page]) -> Result<Vec<String>> {
    let manual: String = pages.iter().map(|page| &*page.text).collect();
    let (mut commands, mut faults) = (vec![Vec::<String>::new()], Vec::new());
    while let Some(words) = commands.pop() {
        let name = format!("pvd {}", words.join(" "));
        let output = Command::new(pvd).args(&words).arg("-h").output()?;
        ensure!(output.status.success(), "`{name} -h` ended with {}", output.status);
        let help = String::from_utf8(output.stdout)?;
        if !manual.contains(&name) {
            faults.push(format!("`{name}` is not in the manual"));
        }
        for option in options(&help).filter(|&own| options(&manual).all(|other| other != own)) {
            faults.push(format!("`{name} {option}` is not in the manual"));
        }
        commands.extend(subcommands(&help).map(|word| [&words[..], &[word.into()]].concat()));
    }
    Ok(faults)
}

fn options(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|character: char| !character.is_ascii_lowercase() && character != '-');
    words.filter(|word| word.starts_with("--"))
}

fn subcommands(help: &str) -> impl Iterator<Item = &str> {
    let list = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    list.map_while(|line| line.split_whitespace().next()).filter(|&word| word != "help")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn help_is_taken_apart() {
        let help = "Commands:\n  track  Follow\n  help  Print\n\nOptions:\n  -k, --max-k <K>\n";
        assert!(subcommands(help).eq(["track"]));
        assert!(options(help).eq(["--max-k"]));
    }
}
