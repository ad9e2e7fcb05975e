//! What only Singular has: typed declarations, its rings and orders, and its arithmetic of integers.

use gb_poly::Order;
use hashbrown::HashSet;

use super::declarations::extend_by_range;
use super::languages::lists;
use super::statement::{Statement, bracket, enclosed, entries, lone_name};
use super::{Script, may_change};
use crate::read::error::{Fault, quoted};
use crate::read::field::{Adjoined, FieldText};
use crate::read::layout::{Dialect, title};
use crate::read::lexer::{Kind, Lexer, Token};

/// Where the script begins, after any title, if one of its statements declares a ring.
pub(in crate::read) fn start(text: &str) -> Option<usize> {
    let start = Lexer::new(text.contains("ring").then_some(text)?).for_singular();
    let (mut lexer, mut opens_statement) = (start, true);
    let ring = loop {
        let token = lexer.next()?;
        if token.text == "ring"
            && (opens_statement || token.starts_line)
            && lexer.kind() == Kind::Name
            && matches!(lexer.after().kind(), Kind::Equals | Kind::Semicolon)
        {
            break token.at;
        }
        opens_statement = token.kind == Kind::Semicolon;
    };
    let follows_title = |line: &Lexer<'_>| line.token.at <= ring && !text[..line.previous_end].ends_with(';');
    title::possible_starts(start).take_while(follows_title).last().map(|line| line.token.at)
}

impl<'a> Script<'a> {
    pub(super) fn singular(&mut self, statements: &[Statement<'a>]) -> Result<(), Fault> {
        let (mut rest, mut names) = (statements.iter(), HashSet::new());
        let ideal = loop {
            let Some(statement) = rest.next() else {
                let end = statements.last().map_or(0, |last| last.whole.token.at + last.whole.source().len());
                return Err(Fault::invalid(
                    end,
                    "the ring has no `ideal NAME = …;`, so there is no polynomial",
                ));
            };
            let (first, name) = (statement.whole.token, statement.name().map(|name| name.text));
            if first.text == "minpoly" && self.minimal_polynomial(statement) {
                continue;
            }
            self.refuse_programming(first)?;
            match first.text {
                "ring" if self.ring.is_none() => self.singular_ring(statement)?,
                "ring" => return Err(may_change(first)),
                "ideal" if statement.left.is_none() => names.extend(statement.value.skip(1).map(|t| t.text)),
                "ideal" if name.is_none() || self.ring.is_none() => {
                    return Err(Fault::invalid(
                        first.at,
                        "expected a ring, and then `ideal NAME =` and the generators",
                    ));
                }
                _ if first.text == "ideal" || name.is_some_and(|name| names.contains(name)) => {
                    break statement;
                }
                _ => self.assign(statement),
            }
        };
        self.equations(ideal.value, 0)?;
        let mut names = ideal.name().iter().map(|name| name.text).collect();
        rest.try_for_each(|statement| self.after_ideal(statement, &mut names))
    }

    fn singular_ring(&mut self, statement: &Statement<'a>) -> Result<(), Fault> {
        let (at, mut rest) = (statement.whole.token.at, statement.value);
        self.ring = Some(statement.whole.after().token.text);
        self.layout.order = Some(Ok(Order::Grevlex));
        if statement.left.is_none() {
            self.layout.field = Some((at, FieldText::of_characteristic(32003)));
            return self.layout.declare(["x", "y", "z"].map(|name| (at, name.to_owned())).into());
        }
        let at = rest.token.at;
        let cause =
            "only rings over Q or a finite field, with parameters or a minimal polynomial, can be read";
        self.layout.field =
            Some((at, self.characteristic(&mut rest).ok_or_else(|| Fault::invalid(at, cause))?));
        let expected =
            |lexer: Lexer<'_>, what| Fault::invalid(lexer.token.at, format!("expected {what} in this ring"));
        if rest.kind() == Kind::Open(']') {
            return self
                .singular_variables(enclosed(rest).ok_or_else(|| expected(rest, "only the variables"))?);
        }
        rest.accept(Kind::Comma).ok_or_else(|| expected(rest, "`,`"))?;
        let [variables, order] = entries(rest, false)[..] else {
            return Err(expected(rest, "the variables and an order"));
        };
        self.singular_variables(enclosed(variables).unwrap_or(variables))?;
        self.layout.order = Some(self.singular_order(order)?.ok_or_else(|| order.source().to_owned()));
        Ok(())
    }

    /// `P`, `QQ` or `ZZ/P`, alone or in a bracket with parameters; `(integer, P)`; or `(P^K, NAME)`.
    fn characteristic(&self, lexer: &mut Lexer<'a>) -> Option<FieldText> {
        let Some(inside) = bracket(lexer) else { return self.plain_characteristic(lexer) };
        let all = entries(inside, false);
        let (first, names) = match &all[..] {
            [word, prime] if word.source() == "integer" && prime.source() != "0" => (prime, &[][..]),
            all => all.split_first()?,
        };
        let names: Vec<_> = self.names_with_ranges(names).ok()?.into_iter().map(|(_, name)| name).collect();
        let (size, mut rest) = (self.integers.value(*first).map(|size| size.to_string()), *first);
        if let (Some(size), [name]) = (&size, &names[..])
            && let Some(field) = FieldText::conway(size, name)
        {
            return Some(field);
        }
        let written = || self.plain_characteristic(&mut rest).filter(|_| rest.kind() == Kind::End);
        let field = size.map(FieldText::of_characteristic).or_else(written)?;
        Some(if names.is_empty() {
            field
        } else {
            FieldText { adjoined: Adjoined::Parameters(names), ..field }
        })
    }

    fn plain_characteristic(&self, lexer: &mut Lexer<'a>) -> Option<FieldText> {
        self.field(lexer).or_else(|| self.natural(lexer).map(FieldText::of_characteristic))
    }

    /// Makes the ring's one parameter a root of the statement's value, and says whether it could.
    fn minimal_polynomial(&mut self, statement: &Statement<'a>) -> bool {
        let Some((_, FieldText { adjoined, .. })) = &mut self.layout.field else { return false };
        let Adjoined::Parameters(names) = adjoined else { return false };
        let system = format!("ring r = 0,({}),dp; ideal i = {};", names.join(","), statement.value.source());
        *adjoined = Adjoined::Root(system);
        true
    }

    fn singular_variables(&mut self, list: Lexer<'a>) -> Result<(), Fault> {
        self.layout.declare(self.names_with_ranges(&entries(list, false))?)
    }

    fn names_with_ranges(&self, entries: &[Lexer<'a>]) -> Result<Vec<(usize, String)>, Fault> {
        let mut names = Vec::new();
        for &entry in entries {
            let name = entry.token;
            let range = enclosed(entry.after()).and_then(|inside| self.bounds(inside, ".."));
            match range.filter(|_| name.kind == Kind::Name) {
                Some(range) => {
                    extend_by_range(&mut names, name.at, range, &|i| format!("{}({i})", name.text))?
                }
                None if lone_name(entry).is_some() => names.push((name.at, name.text.to_owned())),
                None => {
                    return Err(Fault::invalid(name.at, "expected a variable, or a range such as `x(1..9)`"));
                }
            }
        }
        Ok(names)
    }

    /// The order, if `gb` has it. A local order is an error: under it the generators span another ideal.
    fn singular_order(&self, text: Lexer<'a>) -> Result<Option<Order>, Fault> {
        let mut blocks = Vec::new();
        for block in entries(enclosed(text).unwrap_or(text), false) {
            let name = block.without_index().token;
            let numbers =
                enclosed(block.without_index().after()).map_or(Some(Vec::new()), |list| self.numbers(list));
            let numbers =
                numbers.ok_or_else(|| Fault::invalid(name.at, "write out the numbers of this order"))?;
            let side = numbers.len().isqrt();
            let is_global = match name.text {
                "c" | "C" | "L" => continue,
                "lp" | "dp" | "Dp" | "rp" | "ip" | "Ip" => true,
                "wp" => numbers.iter().all(|&weight| weight > 0),
                "Wp" | "a" | "aa" => numbers.iter().all(|&weight| weight >= 0),
                "M" => (0..side).all(|i| numbers.iter().skip(i).step_by(side).find(|&&n| n != 0) > Some(&0)),
                "ls" | "ds" | "Ds" | "ws" | "Ws" | "rs" | "is" => false,
                _ => return Err(Fault::invalid(name.at, format!("{} is not an order", quoted(name.text)))),
            };
            if !is_global {
                let cause =
                    "under a local order the generators span an ideal of another ring: use `dp` or `lp`";
                return Err(Fault::invalid(name.at, cause));
            }
            blocks.push((name.text, numbers));
        }
        Ok(match &blocks[..] {
            [("dp", _)] => Some(Order::Grevlex),
            [("Dp", _)] => Some(Order::Grlex),
            [("wp", weights)] => {
                weights.iter().map(|&w| w.try_into().ok()).collect::<Option<_>>().map(Order::Weights)
            }
            [("dp", first), ("dp", _)] => {
                first.first().map_or(Some(1), |&n| n.try_into().ok()).map(Order::Elimination)
            }
            _ => blocks.iter().all(|(name, _)| *name == "lp").then_some(Order::Lex),
        })
    }

    /// The integers of a list, or of the `intvec` that it names.
    fn numbers(&self, list: Lexer<'a>) -> Option<Vec<i128>> {
        let name = lone_name(list).map(|name| self.value_of(name)).transpose().ok()?.flatten();
        let list = name.map_or(list, |statement| statement.value);
        entries(enclosed(list).unwrap_or(list), false)
            .into_iter()
            .map(|entry| self.integers.value(entry))
            .collect()
    }

    /// Refuses a definition whose type would change its value.
    pub(super) fn refuse_type(&self, statement: &Statement<'a>) -> Result<(), Fault> {
        let (first, name) = (statement.whole.token, statement.name().map_or("", |name| name.text));
        let is_exact = first.text == name
            || lists("poly number def const local global", first.text)
            || lists("int bigint", first.text) && self.integers.value(statement.value).is_some();
        let cause = format!("this {} cannot be read: declare a `poly` or a `number`", quoted(first.text));
        if is_exact { Ok(()) } else { Err(Fault::invalid(first.at, cause)) }
    }

    /// Refuses what the script's own language would not read as a mathematician does.
    pub(super) fn refuse_surprises(&self, mut lexer: Lexer<'a>) -> Result<(), Fault> {
        let is_singular = self.layout.dialect == Dialect::Singular;
        let mut previous = Kind::Comma;
        while lexer.kind() != Kind::End {
            if is_singular {
                self.integers.refuse_surprises(lexer, previous)?;
            }
            let is_fraction = is_singular && lexer.at_fraction();
            let token = lexer.advance();
            if is_fraction {
                lexer = lexer.after().after();
                refuse_fraction(token, previous, lexer.kind())?;
            } else if previous == Kind::Divide
                && token.kind.is_number()
                && lexer.kind() == Kind::Name
                && lexer.touches()
            {
                let cause =
                    "what follows this number may or may not be part of the divisor: add `*` or brackets";
                return Err(Fault::invalid(token.at, cause));
            }
            previous = token.kind;
        }
        Ok(())
    }
}

/// To Singular `2/3` is one token, so `2/3^2` is 4/9 and `x/2/3` is 3x/2.
fn refuse_fraction(fraction: Token<'_>, before: Kind, after: Kind) -> Result<(), Fault> {
    if before == Kind::Divide || after == Kind::Power && before != Kind::Power {
        let cause = "this is ambiguous, since Singular takes a fraction as one number: add brackets";
        return Err(Fault::invalid(fraction.at, cause));
    }
    Ok(())
}
