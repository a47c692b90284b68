//! Lines without comments, and joined where a backslash continues them.

use std::borrow::Cow;

use super::printed::Printed;

/// A directive, or the productions of one left side.
pub(super) struct Line<'a> {
    text: Cow<'a, str>,
    /// Where it begins in the file.
    start: usize,
    /// Where each continuation begins: in the text, and in the file.
    joints: Vec<(usize, usize)>,
}

impl Line<'_> {
    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// Where this byte of the text is in the file.
    pub(super) fn locate(&self, offset: usize) -> usize {
        let passed = self.joints.partition_point(|&(joint, _)| joint <= offset);
        let (joint, start) = self.joints[..passed].last().copied().unwrap_or((0, self.start));
        start + offset - joint
    }

    /// Puts a space and `next`, which is at `start` in the file, in place of the final backslash.
    fn continue_with(&mut self, next: &str, start: usize) {
        let text = self.text.to_mut();
        text.pop();
        text.truncate(text.trim_end_matches(is_space).len());
        text.push(' ');
        // Blank continuations may have been cut off.
        while self.joints.pop_if(|&mut (joint, _)| joint >= text.len()).is_some() {}
        self.joints.push((text.len(), start));
        text.push_str(next);
    }
}

/// Python's white space, which includes the four ASCII separators.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || ('\x1c'..='\x1f').contains(&c)
}

/// The lines of `text`, and where its last backslash is if nothing follows that.
pub(super) fn join<'a>(text: &'a str, printed: &Printed<'_>) -> (Vec<Line<'a>>, Option<usize>) {
    let (mut lines, mut dangling) = (Vec::new(), None);
    let offset = |part: &str| part.as_ptr() as usize - text.as_ptr() as usize;
    let mut parts = text.split('\n').map(|part| part.trim_matches(is_space));
    while let Some(first) = parts.next() {
        if first.is_empty() || (first.starts_with('#') && !printed.defines_label(first)) {
            continue;
        }
        let mut line = Line { text: first.into(), start: offset(first), joints: Vec::new() };
        while line.text.ends_with('\\') {
            let backslash = line.locate(line.text.len() - 1);
            match parts.next() {
                Some(next) => line.continue_with(next, offset(next)),
                None => {
                    dangling = Some(backslash);
                    line.continue_with("", backslash);
                }
            }
        }
        lines.push(line);
    }
    (lines, dangling)
}
