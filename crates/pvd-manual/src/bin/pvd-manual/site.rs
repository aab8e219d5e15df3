//! The book, the API reference and the font of the formulas, in one folder.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use mdbook_driver::MDBook;
use serde_json::Value;
use walkdir::WalkDir;

use crate::{formulas, page::Page};

/// Few systems have a font with the tables that MathML needs. `docs/site.css` asks for this one.
const MATH_FONT: &str = "latinmodern-math.woff2";

/// Rustdoc links to a front page, but writes none.
const API_INDEX: &str = r#"<!DOCTYPE html><title>pvd</title>
<meta http-equiv="refresh" content="0; url=pvd/index.html"><a href="pvd/index.html">pvd</a>"#;

pub(crate) fn build(root: &Path, pages: &[Page], reference: &Path, site: &Path) -> Result<()> {
    let mut book = MDBook::load(root.join("docs"))?;
    book.config.build.build_dir = std::path::absolute(site)?;
    for page in pages.iter().filter(|page| !["README.md", "SUMMARY.md"].contains(&&*page.name)) {
        let mut rendered = Some(formulas::render(&page.text).context(page.name.clone())?);
        book.book.for_each_chapter_mut(|chapter| {
            if chapter.path.as_deref() == Some(page.name.as_ref()) {
                chapter.content = rendered.take().unwrap_or_default();
            }
        });
        ensure!(rendered.is_none(), "docs/{} is not in docs/SUMMARY.md", page.name);
    }
    book.build()?;
    let font = folder_of(root, "pulldown-latex")?.join("font").join(MATH_FONT);
    copy(&font, &site.join(MATH_FONT))?;
    copy(reference, &site.join("api"))?;
    Ok(fs::write(site.join("api/index.html"), API_INDEX)?)
}

/// Copies a file, or a folder with all that is in it.
pub(crate) fn copy(from: &Path, to: &Path) -> Result<()> {
    for entry in WalkDir::new(from) {
        let entry = entry?;
        let target: PathBuf = to.iter().chain(entry.path().strip_prefix(from)?).collect();
        let copied = if entry.file_type().is_dir() {
            fs::create_dir_all(&target)
        } else {
            fs::copy(entry.path(), &target).map(drop)
        };
        copied.with_context(|| format!("cannot write {}", target.display()))?;
    }
    Ok(())
}

/// Where Cargo has unpacked a dependency.
fn folder_of(root: &Path, name: &str) -> Result<PathBuf> {
    let output = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
        .args(["metadata", "--format-version=1", "--all-features", "--filter-platform=host-tuple"])
        .current_dir(root)
        .stderr(Stdio::inherit())
        .output()?;
    ensure!(output.status.success(), "`cargo metadata` ended with {}", output.status);
    let metadata: Value = serde_json::from_slice(&output.stdout)?;
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let package = packages.find(|package| package["name"] == name);
    let folder = package.and_then(|package| Path::new(package["manifest_path"].as_str()?).parent());
    Ok(folder.with_context(|| format!("{name} is not a dependency"))?.into())
}
