//! Several diagrams in one document.

use unicode_width::UnicodeWidthStr;

use super::Diagram;
use super::svg::{COLUMN, LINE, MARGIN, document};
use crate::escape::latex;
use crate::escape_xml;

/// An SVG document starts a new row of diagrams at this width.
const PAGE_WIDTH: usize = 1200;

/// Diagrams with titles, written as one document. Collect it from pairs of title and diagram.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Gallery(Vec<(String, Diagram)>);

impl<T: Into<String>> FromIterator<(T, Diagram)> for Gallery {
    fn from_iter<I: IntoIterator<Item = (T, Diagram)>>(diagrams: I) -> Self {
        Self(diagrams.into_iter().map(|(title, diagram)| (title.into(), diagram)).collect())
    }
}

impl Gallery {
    /// Each title and its tree, for a terminal of so many columns.
    pub fn to_text(&self, columns: usize) -> String {
        self.0
            .iter()
            .map(|(title, diagram)| format!("{title}\n\n{}", diagram.to_text(columns)))
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// One SVG document, with the trees side by side in rows.
    pub fn to_svg(&self) -> String {
        let (mut x, mut y, mut width, mut height, mut body) = (0, 0, 1, 1, String::new());
        for (title, diagram) in &self.0 {
            let (tree_width, tree_height, tree) = diagram.svg_body();
            let room = tree_width.max(COLUMN * title.width() + 2 * MARGIN) + MARGIN;
            if x > 0 && x + room > PAGE_WIDTH {
                (x, y) = (0, height);
            }
            body += &format!(
                "<text x=\"{}\" y=\"{}\" font-weight=\"bold\">{}</text>\n",
                x + room / 2,
                y + MARGIN + 12,
                escape_xml(title)
            );
            body += &format!(
                "<g transform=\"translate({} {})\">\n{tree}</g>\n",
                x + (room - tree_width) / 2,
                y + MARGIN + LINE
            );
            x += room;
            (width, height) = (width.max(x), height.max(y + MARGIN + LINE + tree_height));
        }
        document(width, height, &body)
    }

    /// One graph for each tree.
    pub fn to_graphviz(&self) -> String {
        self.0.iter().map(|(title, diagram)| diagram.graphviz(title)).collect()
    }

    /// A whole LaTeX document, with each tree on a page of its own size.
    pub fn to_latex(&self) -> String {
        let page = |(title, diagram): &(String, Diagram)| {
            format!(
                "\\begin{{tree}}\\begin{{tabular}}{{c}}\n\\textbf{{{}}}\\\\[1ex]\n{}\\end{{tabular}}\\end{{tree}}\n",
                latex(title),
                diagram.to_latex()
            )
        };
        let preamble =
            "\\documentclass[multi=tree, border=6pt]{standalone}\n\\usepackage{forest}\n";
        crate::latex::document(preamble, &self.0.iter().map(page).collect::<String>())
    }
}
