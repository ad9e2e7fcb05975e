//! The system that a short script of another tool defines. Nothing is ever run.
//!
//! One statement names the system: the call that solves it, or else the first ideal. The definitions that
//! it depends on are read, and every other statement is passed over only if it cannot change those.

mod declarations;
mod languages;
mod mask;
mod singular;
mod statement;
mod system;

use hashbrown::{HashMap, HashSet};

use self::declarations::{RINGS, SYMBOL_CALLS, SYMBOL_WORDS};
use self::languages::{BASES, HARMLESS, IDEALS, LANGUAGES, PROGRAMMING, SOLVERS};
pub(super) use self::languages::{Language, SINGULAR, lists};
pub(super) use self::mask::mask;
pub(super) use self::singular::start as singular_start;
use self::statement::{Call, Statement, enclosed, lone_name, statements};
use super::error::{Fault, quoted};
use super::integers::Integers;
use super::layout::{Dialect, Layout};
use super::lexer::{Kind, Lexer, Token};
use super::names::stem;

/// The language of the text and its [`mask`], if it is a script of another tool than Singular.
pub(super) fn recognise(text: &str) -> Option<(&'static Language, String)> {
    let is_marked = |group: &&[&str]| group.iter().all(|mark| text.contains(mark));
    let language = LANGUAGES.iter().find(|language| language.marks.iter().any(is_marked))?;
    let masked = mask(text, language).ok()?;
    // A mark may have stood in a comment or in a name.
    let is_evidence = |(word, next): (Token<'_>, Token<'_>)| match next.kind {
        Kind::Open(_) => {
            [SOLVERS, IDEALS, SYMBOL_CALLS, RINGS, "Eq QQ"].iter().any(|all| lists(all, word.text))
        }
        Kind::Name => word.starts_line && lists(SYMBOL_WORDS, word.text),
        _ => false,
    };
    let tokens = Lexer::new(&masked);
    tokens.zip(tokens.skip(1)).any(is_evidence).then_some((language, masked))
}

struct Script<'a> {
    /// The text before it was masked, for what its strings say.
    original: &'a str,
    language: &'static Language,
    /// The statement that gives each name its value.
    values: HashMap<&'a str, Statement<'a>>,
    /// Where a name is assigned again, or in part.
    changed: HashMap<&'a str, Token<'a>>,
    integers: Integers<'a>,
    /// The name of the ring, if there is one.
    ring: Option<&'a str>,
    /// The symbols that were declared outside a ring.
    symbols: Vec<String>,
    layout: Layout<'a>,
}

/// `start` is in the [`mask`] of `original`.
pub(super) fn read<'a>(
    original: &'a str,
    start: Lexer<'a>,
    language: &'static Language,
) -> Result<Layout<'a>, Fault> {
    let is_singular = std::ptr::eq(language, &SINGULAR);
    let start = if is_singular { start.for_singular() } else { start };
    let mut layout = Layout::new(if is_singular { Dialect::Singular } else { Dialect::Script }, start);
    (layout.lists, layout.imaginary, layout.euler) = (Vec::new(), language.imaginary, language.euler);
    let (values, changed, symbols) = Default::default();
    let integers = Integers::new(is_singular);
    let mut script = Script { original, language, values, changed, integers, ring: None, symbols, layout };
    let mut statements = statements(start, original, language);
    let quit = statements.iter().position(|statement| lists("quit exit", statement.whole.token.text));
    statements.truncate(quit.unwrap_or(usize::MAX));
    if is_singular { script.singular(&statements) } else { script.other(&statements) }?;
    script.gather_definitions()?;
    Ok(script.layout)
}

fn may_change(token: Token<'_>) -> Fault {
    Fault::invalid(token.at, format!("{} may change the system, and scripts are not run", quoted(token.text)))
}

fn second_system(at: usize) -> Fault {
    Fault::invalid(at, "a second ideal or system: keep only the one that is meant")
}

impl<'a> Script<'a> {
    fn other(&mut self, statements: &[Statement<'a>]) -> Result<(), Fault> {
        let first_call = |names| {
            let mut numbered = statements.iter().enumerate();
            numbered.find_map(|(index, statement)| Some((index, Call::find(statement.value, names)?)))
        };
        let Some((index, call)) = first_call(SOLVERS).or_else(|| first_call(IDEALS)) else {
            return self.without_call(statements);
        };
        let (before, system, after) = (&statements[..index], &statements[index], &statements[index + 1..]);
        before.iter().try_for_each(|statement| self.before_system(statement))?;
        self.refuse_programming(system.whole.token)?;
        self.call(call, 0)?;
        let mut names: HashSet<_> = system.name().iter().map(|name| name.text).collect();
        if lists(IDEALS, call.name.text) {
            // What surrounds an ideal could make another of it.
            let mut around = system.value.until(call.name.at).chain(call.rest);
            if let Some(token) = around.find(|token| !self.only_shows(token)) {
                return Err(may_change(token));
            }
            return after.iter().try_for_each(|statement| self.after_ideal(statement, &mut names));
        }
        // Nothing can change a system once it is solved, but another may follow.
        let equations =
            |call: &Call<'a>| statement::entries(call.arguments, false).first().map(Lexer::source);
        names.extend(equations(&call));
        let later = [call.rest].into_iter().chain(after.iter().map(|statement| statement.value));
        let mut calls = later.filter_map(|text| Call::find(text, SOLVERS));
        let other = calls.find(|other| !equations(other).is_some_and(|text| names.contains(text)));
        other.map_or(Ok(()), |other| Err(second_system(other.name.at)))
    }

    fn refuse_programming(&self, token: Token<'_>) -> Result<(), Fault> {
        let is_type = token.text == "def" && self.layout.dialect == Dialect::Singular;
        if lists(PROGRAMMING, token.text) && !is_type { Err(may_change(token)) } else { Ok(()) }
    }

    fn only_shows(&self, token: &Token<'_>) -> bool {
        let is_known = [HARMLESS, BASES, "."].iter().any(|words| lists(words, token.text));
        is_known || self.ring == Some(token.text) || matches!(token.kind, Kind::Open(_) | Kind::Close(_))
    }

    fn before_system(&mut self, statement: &Statement<'a>) -> Result<(), Fault> {
        let first = statement.whole.token;
        self.refuse_programming(first)?;
        if self.declaration(statement)? {
            return Ok(());
        }
        // A method may change the list that it is called on.
        for (name, _) in statement.value.zip(statement.value.skip(1)).filter(|(_, next)| next.text == ".") {
            if self
                .values
                .get(name.text)
                .is_some_and(|list| matches!(list.value.kind(), Kind::Open(']' | '}')))
            {
                self.changed.entry(name.text).or_insert(name);
            }
        }
        let is_value = statement.value.take(2).count() == 1;
        let is_method = self.ring == Some(first.text) && statement.value.skip(1).all(|t| self.only_shows(&t));
        if statement.left.is_none() && !is_value && !is_method && !lists(HARMLESS, stem(first.text)) {
            return Err(may_change(first));
        }
        self.assign(statement);
        Ok(())
    }

    /// Records what a statement assigns.
    fn assign(&mut self, statement: &Statement<'a>) {
        let fresh = statement.name().filter(|name| !self.values.contains_key(name.text));
        if let Some(name) = fresh {
            self.values.insert(name.text, *statement);
            if !lists("poly number ideal", statement.whole.token.text) {
                self.integers.define(name.text, statement.value);
            }
        }
        for target in targets(statement) {
            let names = [target.text, stem(target.text)];
            for name in names.into_iter().filter(|&name| fresh.is_none_or(|fresh| fresh.text != name)) {
                self.changed.entry(name).or_insert(target);
            }
        }
    }

    /// `names` are those of the ideal, and grow by those of its bases.
    fn after_ideal(&self, statement: &Statement<'a>, names: &mut HashSet<&'a str>) -> Result<(), Fault> {
        let first = statement.whole.token;
        self.refuse_programming(first)?;
        if let Some(name) = statement.name().filter(|_| is_basis_of(statement.value, names)) {
            names.insert(name.text);
            return Ok(());
        }
        if let Some(target) = targets(statement).find(|target| names.contains(stem(target.text))) {
            return Err(may_change(target));
        }
        match self.layout.dialect {
            Dialect::Singular if first.text == "ring" => Err(may_change(first)),
            Dialect::Singular if first.text == "ideal" && statement.left.is_some() => {
                Err(second_system(first.at))
            }
            Dialect::Singular => Ok(()),
            _ => Call::find(statement.value, IDEALS).map_or(Ok(()), |call| Err(second_system(call.name.at))),
        }
    }

    /// The statement that defines a name which the system depends on.
    fn value_of(&self, name: Token<'a>) -> Result<Option<Statement<'a>>, Fault> {
        if let Some(&change) = self.changed.get(name.text) {
            return Err(may_change(change));
        }
        if stem(name.text) != name.text && self.values.contains_key(stem(name.text)) {
            return Err(Fault::invalid(name.at, "scripts are not run: write this entry out"));
        }
        Ok(self.values.get(name.text).copied())
    }

    /// Finds the definitions that the equations depend on, and the declared symbols that they use.
    fn gather_definitions(&mut self) -> Result<(), Fault> {
        let (mut seen, mut unread) = (HashSet::new(), self.layout.lists.clone());
        while let Some(expression) = unread.pop() {
            self.refuse_surprises(expression)?;
            if self.layout.dialect == Dialect::Singular && self.values.is_empty() && self.changed.is_empty() {
                continue;
            }
            for name in expression.filter(|token| token.kind == Kind::Name && seen.insert(token.text)) {
                if self.layout.dialect != Dialect::Singular {
                    self.refuse_programming(name)?;
                }
                let Some(statement) = self.value_of(name)? else { continue };
                self.refuse_type(&statement)?;
                self.layout.definitions.push((statement.name().unwrap_or(name), statement.value));
                unread.push(statement.value);
            }
        }
        self.layout.definitions.sort_unstable_by_key(|(name, _)| name.at);
        let has_symbols = !self.symbols.is_empty();
        self.symbols.retain(|symbol| seen.remove(symbol.as_str()));
        if let Some((_, listed)) = self.layout.variables.as_ref().filter(|_| has_symbols) {
            let listed: HashSet<_> = listed.iter().collect();
            self.layout.unlisted =
                Some(self.symbols.iter().filter(|name| !listed.contains(name)).cloned().collect());
        }
        if self.layout.variables.is_none() && !self.symbols.is_empty() {
            self.layout.variables = Some((0, std::mem::take(&mut self.symbols)));
        }
        Ok(())
    }
}

/// The names that a statement may assign to.
fn targets<'a>(statement: &Statement<'a>) -> impl Iterator<Item = Token<'a>> {
    let steps = ["++", "--"].iter().any(|step| statement.whole.source().ends_with(step));
    let left = statement.left.or(steps.then_some(statement.whole));
    left.into_iter().flatten().filter(|token| token.kind == Kind::Name)
}

/// Whether this is one of `names`, or a call that gives a basis of one.
fn is_basis_of(value: Lexer<'_>, names: &HashSet<&str>) -> bool {
    let call = Call::at(value, &[BASES]).filter(|call| call.rest.kind() == Kind::End);
    // A further argument may be one more generator, unless it is a number or a string.
    let only_argument = |call: Call<'_>| {
        let is_option = |token: Token<'_>| matches!(token.kind, Kind::Comma | Kind::Quoted);
        let takes_numbers = call.name.text != "std";
        call.arguments.skip(1).all(|token| is_option(token) || takes_numbers && token.kind == Kind::Integer)
    };
    match call {
        Some(call) => names.contains(call.arguments.token.text) && only_argument(call),
        None => lone_name(enclosed(value).unwrap_or(value)).is_some_and(|name| names.contains(name.text)),
    }
}
