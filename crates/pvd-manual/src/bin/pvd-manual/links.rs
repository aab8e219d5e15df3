//! Finds links that lead nowhere, and what a page would load from a network.

use std::{fs, path::Path};

use anyhow::Result;
use pulldown_cmark::{Event, Tag};
use walkdir::WalkDir;

use crate::page;

/// Links to other sites are not followed. In the API reference, fragments are left to rustdoc.
pub(crate) fn check_site(site: &Path) -> Result<Vec<String>> {
    let (mut faults, mut count) = (Vec::new(), 0);
    for entry in WalkDir::new(site).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_none_or(|extension| extension != "html") {
            continue;
        }
        let name = path.strip_prefix(site)?;
        let in_reference = name.starts_with("api");
        for tag in tags(&fs::read_to_string(&path)?) {
            let Some(link) = attribute(tag, "href").or(attribute(tag, "src")) else { continue };
            let is_followed = tag.starts_with("a ");
            let fault = if is_remote(link) {
                (!is_followed).then_some("needs a network")
            } else if tag.starts_with("base ") || link.starts_with("javascript:") {
                None
            } else if in_reference && !is_followed {
                // Rustdoc asks for lists of implementors whether or not there are any.
                None
            } else {
                count += 1;
                let link = if in_reference { split(link).0 } else { link };
                fault(&path, link)
            };
            faults.extend(fault.map(|fault| format!("{}: {link} {fault}", name.display())));
        }
    }
    eprintln!("Checked {count} links.");
    Ok(faults)
}

/// The README links to Markdown, whose headings are looked up in the site.
pub(crate) fn check_readme(root: &Path, site: &Path) -> Result<Vec<String>> {
    let readme = root.join("README.md");
    let mut faults = Vec::new();
    for event in page::parse(&fs::read_to_string(&readme)?) {
        if let Event::Start(Tag::Link { dest_url: link, .. } | Tag::Image { dest_url: link, .. }) =
            event
            && !is_remote(&link)
        {
            let fault = match link.strip_prefix("docs/") {
                Some(page) => fault(&site.join("index.html"), &page.replace(".md", ".html")),
                None => fault(&readme, &link),
            };
            faults.extend(fault.map(|fault| format!("README.md: {link} {fault}")));
        }
    }
    Ok(faults)
}

fn fault(page: &Path, link: &str) -> Option<&'static str> {
    let (file, fragment) = split(link);
    let target = if file.is_empty() { page.into() } else { page.with_file_name(file) };
    let has_fragment = |html: String| tags(&html).any(|tag| attribute(tag, "id") == Some(fragment));
    if !target.exists() {
        Some("does not exist")
    } else if !fragment.is_empty() && !fs::read_to_string(target).is_ok_and(has_fragment) {
        Some("names no heading")
    } else {
        None
    }
}

/// The file and the fragment of a link.
fn split(link: &str) -> (&str, &str) {
    link.split_once('#').unwrap_or((link, ""))
}

fn is_remote(link: &str) -> bool {
    link.starts_with("//") || link.contains("://")
}

/// This suffices for the HTML of mdBook and rustdoc, which escape `<` and quote every value.
fn tags(html: &str) -> impl Iterator<Item = &str> {
    html.split('<').filter_map(|rest| Some(rest.split_once('>')?.0))
}

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    Some(tag.split_once(&format!(" {name}=\""))?.1.split_once('"')?.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_fault_is_found_and_sound_links_pass() {
        let site = tempfile::tempdir().unwrap();
        let links = ["b.html#here", "b.html#gone", "c.html", "#top", "https://example.org"];
        let html = links.map(|link| format!("<a href=\"{link}\">a</a>")).concat()
            + "<p id=\"top\"><script src=\"https://example.org/a.js\"></script>";
        fs::write(site.path().join("a.html"), html).unwrap();
        fs::write(site.path().join("b.html"), "<h1 id=\"here\">").unwrap();
        assert_eq!(
            check_site(site.path()).unwrap(),
            [
                "a.html: b.html#gone names no heading",
                "a.html: c.html does not exist",
                "a.html: https://example.org/a.js needs a network"
            ]
        );
    }
}
