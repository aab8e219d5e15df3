//! The Markdown files of the manual.

use std::{fs, path::Path};

use anyhow::{Context, Result};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};

pub(crate) struct Page {
    pub(crate) name: String,
    pub(crate) text: String,
}

/// A fenced block of code.
#[derive(Debug, PartialEq)]
pub(crate) struct Block {
    /// What follows the opening fence, such as `csv file=phones.csv`.
    pub(crate) label: String,
    pub(crate) line: usize,
    pub(crate) code: String,
}

/// The README, and the pages in `docs`.
pub(crate) fn read_all(root: &Path) -> Result<Vec<Page>> {
    let mut paths = vec![root.join("README.md")];
    for entry in fs::read_dir(root.join("docs"))? {
        paths.push(entry?.path());
    }
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    paths.sort();
    paths.iter().map(|path| Page::read(path)).collect()
}

pub(crate) fn parse(text: &str) -> Parser<'_> {
    Parser::new_ext(text, Options::ENABLE_TABLES | Options::ENABLE_MATH)
}

impl Page {
    fn read(path: &Path) -> Result<Self> {
        let text =
            fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
        Ok(Self { name: path.file_name().unwrap_or_default().to_string_lossy().into(), text })
    }

    pub(crate) fn blocks(&self) -> Vec<Block> {
        let mut events = parse(&self.text).into_offset_iter();
        let mut blocks = Vec::new();
        while let Some((event, range)) = events.next() {
            if let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(label))) = event {
                let mut code = String::new();
                while let Some((Event::Text(text), _)) = events.next() {
                    code += &text;
                }
                let line = self.text[..range.start].matches('\n').count() + 1;
                blocks.push(Block { label: label.into_string(), line, code });
            }
        }
        blocks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_has_its_label_line_and_code() {
        let page = Page { name: String::new(), text: "Text\n\n```csv file=a\nx\n1\n```\n".into() };
        assert_eq!(
            page.blocks(),
            [Block { label: "csv file=a".into(), line: 3, code: "x\n1\n".into() }]
        );
    }
}
