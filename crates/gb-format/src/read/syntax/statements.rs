//! The statements of a script.

use gb_model::internal::Fault;

use super::languages::{Tool, lists};
use super::lexer::Lexer;
use super::parser::{Habits, Parsed, Parser};
use super::tokens::{Kind, Level, Token};
use super::tree::{Form, Syntax};

/// Singular's types, which begin a declaration.
const TYPES: &str = "int bigint number poly ideal intvec list string def ring vector module matrix intmat bigintmat map \
    resolution link cring";
/// Words before a statement that only time it, show it or narrow its scope.
const PREFIXES: &str = "time elapsedTime print @time @btime @show const local";
/// Julia's macros that declare symbols.
const MACROS: &str = "@var @polyvar @variables @syms @vars";

pub(in crate::read) enum Statement<'a> {
    /// A word of the language's `commands`, and the tokens after it.
    Command(Token<'a>, Lexer<'a>),
    /// Singular's `TYPE NAMES;` or `TYPE NAMES = VALUE;`.
    Declaration { kind: Token<'a>, names: Syntax<'a>, value: Option<Syntax<'a>> },
    /// `a = b = value`, or with no target an expression alone.
    Assignment { targets: Vec<Syntax<'a>>, sign: Kind, value: Syntax<'a> },
}

/// The position after the statement that begins here, going by its tokens alone.
pub(in crate::read) fn skip(mut lexer: Lexer<'_>) -> Lexer<'_> {
    let lines_end = lexer.language.lines_end_statements;
    let (is_import, mut depth, mut is_whole) = (lexer.token.text == "from", 0usize, false);
    let is_command = lists(lexer.language.commands, lexer.token.text) && lexer.language.tool == Tool::Matlab;
    while lexer.kind() != Kind::End && !(is_whole && lines_end && lexer.token.starts_line) {
        let kind = lexer.advance().kind;
        match kind {
            // Where only a mark ends a statement, no bracket can hold one.
            Kind::Semicolon if depth == 0 || !lines_end => break,
            Kind::Comma if is_command && depth == 0 => break,
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        let needs_operand = kind.level().is_some() && kind != Kind::Superscript
            || kind.is_assignment()
            || kind == Kind::Comma;
        is_whole = depth == 0 && (!needs_operand || is_import || lexer.language.is_python());
    }
    lexer
}

/// The statement that begins here, and the position after it.
pub(in crate::read) fn parse(mut lexer: Lexer<'_>) -> Result<(Statement<'_>, Lexer<'_>), Fault> {
    let (first, language) = (lexer.token, lexer.language);
    if lists(language.commands, first.text)
        && !matches!(lexer.after().kind(), Kind::Assign)
        && !lexer.after().source().starts_with('(')
    {
        let after = skip(lexer);
        return Ok((Statement::Command(first, lexer.after().until(after.previous_end)), after));
    }
    while lists(PREFIXES, lexer.token.text)
        && lexer.after().kind() == Kind::Name
        && !lexer.after().token.starts_line
    {
        lexer.advance();
    }
    let is_typed =
        language.tool == Tool::Singular && lists(TYPES, first.text) && lexer.after().kind() == Kind::Name;
    let mut parser = Parser::new(if is_typed { lexer.after() } else { lexer }, Habits::default());
    let (mut targets, mut sign, mut value) = (Vec::new(), Kind::Assign, sequence(&mut parser)?);
    while parser.lexer.kind().is_assignment()
        && !(parser.lexer.token.starts_line && language.lines_end_statements)
    {
        let token = parser.lexer.advance();
        if !targets.is_empty() && (sign != Kind::Assign || token.kind != Kind::Assign) {
            return Err(Fault::invalid(token.at, "only plain assignments can be chained"));
        }
        // Singular's `n++`.
        let is_step = language.tool == Tool::Singular && token.kind != Kind::Assign;
        let next = if is_step { parser.node(token.at, Form::Number("1")) } else { sequence(&mut parser)? };
        targets.push(std::mem::replace(&mut value, next));
        sign = token.kind;
    }
    let is_marked = parser.lexer.accept(Kind::Semicolon).is_some()
        || language.tool == Tool::Matlab && parser.lexer.accept(Kind::Comma).is_some();
    if !(is_marked
        || parser.lexer.kind() == Kind::End
        || parser.lexer.token.starts_line && language.lines_end_statements)
    {
        return Err(match parser.lexer.token.starts_line {
            true => Fault::invalid(parser.lexer.previous_end, "a semicolon or an operator is missing here"),
            false => parser.unexpected("an operator or the end of the statement"),
        });
    }
    let statement = match (is_typed, targets.len()) {
        (true, 0) => Statement::Declaration { kind: first, names: value, value: None },
        (true, 1) if sign == Kind::Assign => {
            Statement::Declaration { kind: first, names: targets.swap_remove(0), value: Some(value) }
        }
        (true, _) => return Err(Fault::invalid(first.at, "give each declaration a statement of its own")),
        (false, _) => Statement::Assignment { targets, sign, value },
    };
    Ok((statement, parser.lexer))
}

/// Expressions with commas between, as a round bracket if there are several.
fn sequence<'a>(parser: &mut Parser<'a, '_>) -> Parsed<'a> {
    let (first, language) = (parser.lexer.token, parser.language());
    if lists(MACROS, first.text) {
        return symbols_macro(parser);
    }
    let entry = parser.expression()?;
    // A comma ends a statement of MATLAB, and in Maxima it gives an expression options.
    if parser.lexer.kind() != Kind::Comma
        || matches!(language.tool, Tool::Matlab | Tool::Maxima | Tool::Mathematica)
    {
        return Ok(entry);
    }
    let mut entries = vec![entry];
    while parser.lexer.accept(Kind::Comma).is_some() {
        let ends = language.is_python() && parser.lexer.token.starts_line;
        if ends || matches!(parser.lexer.kind(), Kind::Assign | Kind::Semicolon | Kind::End) {
            break;
        }
        entries.push(parser.expression()?);
    }
    Ok(parser.node(first.at, Form::Bracket(')', entries)))
}

/// `@var x y[1:2]`, as a call.
fn symbols_macro<'a>(parser: &mut Parser<'a, '_>) -> Parsed<'a> {
    let (name, mut symbols) = (parser.lexer.advance(), Vec::new());
    let function = parser.node(name.at, Form::Name(name.text));
    while !parser.lexer.at_line_start() && parser.lexer.kind() != Kind::Semicolon {
        match parser.above(Level::Operand)? {
            Syntax { form: Form::Bracket(')', entries), .. } => symbols.extend(entries),
            symbol => symbols.push(symbol),
        }
        parser.lexer.accept(Kind::Comma);
    }
    Ok(parser.node(name.at, Form::Apply(function.into(), ')', symbols)))
}
