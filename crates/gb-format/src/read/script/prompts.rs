//! Blanks the prompts and the echoed output of a pasted session. Every offset stays.

use std::borrow::Cow;

use crate::read::syntax::languages::Tool;

/// Which of the lines between two prompts are output.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Echo {
    /// All that follows a whole statement.
    AfterStatement,
    /// The same, where a mark ends a statement.
    AfterMark,
    /// All from a line that has this pattern.
    From(&'static str),
    /// All from MATLAB's `name =`.
    FromName,
}

/// In a pattern, `#` stands for digits.
struct Session {
    prompt: &'static str,
    continuation: &'static str,
    echo: Echo,
    tool: Option<Tool>,
}

const fn session(
    prompt: &'static str,
    continuation: &'static str,
    echo: Echo,
    tool: Option<Tool>,
) -> Session {
    Session { prompt, continuation, echo, tool }
}

const SESSIONS: [Session; 9] = [
    session("sage:", "....:", Echo::AfterStatement, Some(Tool::Sage)),
    session(">>>", "...", Echo::AfterStatement, None),
    session("In [#]:", "...:", Echo::From("Out[#]:"), None),
    session("In[#]:=", "", Echo::From("Out[#]"), Some(Tool::Mathematica)),
    session("julia>", "", Echo::AfterStatement, Some(Tool::Julia)),
    session("(%i#)", "", Echo::AfterMark, Some(Tool::Maxima)),
    session("i# :", "", Echo::AfterStatement, Some(Tool::Macaulay2)),
    session(">>", "", Echo::FromName, Some(Tool::Matlab)),
    session("> ", ". ", Echo::AfterMark, None),
];

/// What follows `pattern` at the start of `line`.
fn after<'a>(pattern: &str, line: &'a str) -> Option<&'a str> {
    let line = line.trim_start_matches([' ', '\t']);
    let Some((opening, closing)) = pattern.split_once('#') else {
        return line.strip_prefix(pattern).filter(|_| !pattern.is_empty());
    };
    let number = line.strip_prefix(opening).filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))?;
    number.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(closing)
}

/// The code alone, and its language if the prompt tells.
pub(in crate::read) fn strip(text: &str) -> (Cow<'_, str>, Option<Tool>) {
    let found =
        text.lines().find_map(|line| SESSIONS.iter().find(|session| after(session.prompt, line).is_some()));
    let Some(session) = found else { return (text.into(), None) };
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let mut code = String::with_capacity(text.len());
    for block in lines.chunk_by(|_, next| after(session.prompt, next).is_none()) {
        let inputs: Vec<_> = block
            .iter()
            .map(|line| {
                after(session.prompt, line).or_else(|| after(session.continuation, line)).unwrap_or(line)
            })
            .collect();
        let count =
            if inputs[0].len() == block[0].len() { block.len() } else { session.input_lines(block, &inputs) };
        for (index, (line, input)) in block.iter().zip(inputs).enumerate() {
            let kept = if index < count { input } else { &line[line.trim_end_matches('\n').len()..] };
            code.extend(std::iter::repeat_n(' ', line.len() - kept.len()));
            code += kept;
        }
    }
    (code.into(), session.tool)
}

impl Session {
    /// How many of the `lines` from one prompt to the next are input. `inputs` are the same without their prompts.
    fn input_lines(&self, lines: &[&str], inputs: &[&str]) -> usize {
        let ends_in_mark = |line: &str| line.trim_end().ends_with([';', '$', ':']);
        let count = match self.echo {
            Echo::From(pattern) => lines.iter().position(|line| after(pattern, line).is_some()),
            Echo::FromName => lines.iter().position(|line| line.trim_end().ends_with(" =")),
            Echo::AfterMark => {
                let echo =
                    lines.iter().position(|line| after("(%o#)", line).is_some()).unwrap_or(lines.len());
                inputs[..echo]
                    .iter()
                    .rposition(|line| ends_in_mark(line) && !line.starts_with("Groebner basis:"))
                    .map(|last| last + 1)
            }
            Echo::AfterStatement => {
                let mut depth = 0;
                let is_last = |index: &usize| {
                    let line = inputs[*index].trim_end();
                    depth += line.matches(['(', '[', '{']).count() as i64
                        - line.matches([')', ']', '}']).count() as i64;
                    let has_prompt =
                        lines.get(index + 1).is_some_and(|next| after(self.continuation, next).is_some());
                    let is_open = line.ends_with(['+', '-', '*', '/', ',', '=', '\\', '^'])
                        && !line.contains("import")
                        && !line.ends_with("_*");
                    depth <= 0 && !has_prompt && !is_open
                };
                // Python echoes no assignment and no import, so what follows one is more input.
                let is_silent =
                    |index: &usize| !self.continuation.is_empty() && is_assignment_or_import(inputs[*index]);
                (0..lines.len()).filter(is_last).find(|index| !is_silent(index)).map(|last| last + 1)
            }
        };
        count.unwrap_or(lines.len())
    }
}

fn is_assignment_or_import(line: &str) -> bool {
    let head = line.split('(').next().unwrap_or_default();
    head.trim().is_empty() && !line.contains('(')
        || head.contains("import ")
        || head.contains('=') && !head.contains("==")
}
