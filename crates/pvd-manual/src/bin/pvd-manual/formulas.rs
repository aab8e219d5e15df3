//! Formulas as MathML, which a browser shows without a script or a network.

use anyhow::{Result, anyhow};
use pulldown_cmark::Event;
use pulldown_latex::{Parser, RenderConfig, Storage, config::DisplayMode};

use crate::page;

/// Replaces each `$...$` and `$$...$$` of some Markdown.
pub(crate) fn render(markdown: &str) -> Result<String> {
    let (mut rendered, mut done) = (String::new(), 0);
    for (event, range) in page::parse(markdown).into_offset_iter() {
        let mathml = match event {
            Event::InlineMath(latex) => mathml(&latex, DisplayMode::Inline)?,
            Event::DisplayMath(latex) => mathml(&latex, DisplayMode::Block)?,
            _ => continue,
        };
        rendered += &markdown[done..range.start];
        // The text between the tags is still read as Markdown.
        for character in mathml.chars() {
            match character {
                '\n' => rendered.push(' '),
                '|' | '*' | '_' | '[' | ']' | '\\' | '`' | '~' => {
                    rendered += &format!("&#{};", u32::from(character));
                }
                _ => rendered.push(character),
            }
        }
        done = range.end;
    }
    Ok(rendered + &markdown[done..])
}

fn mathml(latex: &str, display_mode: DisplayMode) -> Result<String> {
    let storage = Storage::new();
    // The renderer would draw a mistake in red, and succeed.
    if let Some(Err(error)) = Parser::new(latex, &storage).find(Result::is_err) {
        return Err(anyhow!("cannot read the formula {latex}: {error}"));
    }
    let mut mathml = String::new();
    let config = RenderConfig { display_mode, ..RenderConfig::default() };
    pulldown_latex::push_mathml(&mut mathml, Parser::new(latex, &storage), config)?;
    // pulldown-latex 0.8 leaves out a space in the tag of a sized bracket, which then is not shown.
    Ok(mathml.replace("\"minsize=", "\" minsize="))
}

#[cfg(test)]
mod tests {
    use super::render;

    #[test]
    fn formulas_are_replaced_but_not_in_code() {
        let rendered = render("`$a$` and $|x|$.").unwrap();
        assert!(rendered.starts_with("`$a$` and <math"), "{rendered}");
        assert!(rendered.ends_with("</math>.") && !rendered.contains('|'), "{rendered}");
    }

    #[test]
    fn the_attributes_of_a_sized_bracket_are_apart() {
        let rendered = render(r"$\big(x\big)$").unwrap();
        assert_eq!(rendered.matches("\" minsize=").count(), 2, "{rendered}");
    }

    #[test]
    fn a_mistake_is_an_error() {
        assert!(render(r"$\nonsense$").unwrap_err().to_string().contains(r"\nonsense"));
    }
}
