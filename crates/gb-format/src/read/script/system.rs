//! From the statement that names the system to its equations, its unknowns and its options.

use hashbrown::HashSet;

use super::declarations::order_named;
use super::languages::{BASES, COLLECTIONS, HARMLESS, IDEALS, SOLVERS, lists};
use super::statement::{Call, Statement, enclosed, entries, lone_name};
use super::{Script, may_change};
use crate::read::error::{Fault, quoted};
use crate::read::field::FieldText;
use crate::read::layout::Dialect;
use crate::read::lexer::{Kind, Lexer, Token};

/// Lists within lists are followed this far, so that reading stays linear.
const MAX_DEPTH: usize = 16;

/// Options that choose only how the answer is found or shown.
const IDLE_OPTIONS: &str = "dict set solution_dict simplify check rational manual method Method algorithm \
    WorkingPrecision ReturnConditions MaxDegree show_progress explicit allsolutions complex Complexes coerce";

/// Words among the arguments that restrict the solutions, and are no unknowns.
const RESTRICTIONS: &str = "Reals Integers Rationals PositiveReals real True False true false";

/// Options that change the ring in a way that is not read.
const RING_OPTIONS: &str = "domain extension gaussian CoefficientDomain parameters ParameterVariables";

fn is_equation(text: Lexer<'_>) -> bool {
    lists("Eq Ne", text.token.text)
        || text.into_iter().any(|token| matches!(token.kind, Kind::Equals | Kind::Relation(_)))
}

impl<'a> Script<'a> {
    /// Adds the equations of `text`, which is one, a list, a call, or the name of any of these.
    pub(super) fn equations(&mut self, text: Lexer<'a>, depth: usize) -> Result<(), Fault> {
        entries(text, false).into_iter().try_for_each(|entry| self.entry(entry, depth + 1))
    }

    fn entry(&mut self, entry: Lexer<'a>, depth: usize) -> Result<(), Fault> {
        if depth < MAX_DEPTH {
            if let Some(list) = self.bracketed(entry) {
                return list.into_iter().try_for_each(|entry| self.entry(entry, depth + 1));
            }
            if let Some(call) = self.whole_call(entry) {
                return self.call(call, depth);
            }
            if let Some(name) = lone_name(entry)
                && let Some(Statement { value, .. }) = self.value_of(name)?
                && (self.is_list(value) || is_equation(value))
            {
                // A list that is named twice adds nothing, and is read once.
                self.values.entry(name.text).and_modify(|known| known.value = value.until(0));
                return self.equations(value, depth);
            }
        }
        let is_read = lone_name(entry).and_then(|name| self.values.get(name.text));
        if is_read.is_none_or(|statement| statement.value.kind() != Kind::End) {
            self.layout.lists.push(entry);
        }
        Ok(())
    }

    /// The entries, if the whole is one bracket.
    fn bracketed(&self, text: Lexer<'a>) -> Option<Vec<Lexer<'a>>> {
        Some(entries(enclosed(text)?, self.language.spaces_separate && text.kind() != Kind::Open(')')))
    }

    fn whole_call(&self, mut text: Lexer<'a>) -> Option<Call<'a>> {
        if self.ring == Some(text.token.text) && text.after().token.text == "." {
            text = text.after().after();
        }
        Call::at(text, &[SOLVERS, IDEALS, COLLECTIONS, BASES]).filter(|call| call.rest.kind() == Kind::End)
    }

    fn is_list(&self, value: Lexer<'a>) -> bool {
        let is_alias = lone_name(value).is_some_and(|name| self.values.contains_key(name.text));
        let inside = enclosed(value).filter(|_| value.kind() == Kind::Open(')')).unwrap_or(value);
        is_alias
            || entries(inside, false).len() > 1
            || enclosed(inside).is_some()
            || self.whole_call(value).is_some()
    }

    pub(super) fn call(&mut self, call: Call<'a>, depth: usize) -> Result<(), Fault> {
        let name = call.name.text;
        if lists("ideal Ideal", name) && self.ring.is_none() {
            return Err(Fault::invalid(call.name.at, "this ideal has no ring before it that can be read"));
        }
        if self.language.prefers_lex && name.to_lowercase().contains("bner") {
            self.layout.order.get_or_insert(Ok(gb_poly::Order::Lex));
        }
        let collects = lists(COLLECTIONS, name) || lists(IDEALS, name) && name != "System";
        let mut arguments = entries(call.arguments, false).into_iter().peekable();
        arguments
            .next_if(|first| self.ring.is_some() && lone_name(*first).map(|name| name.text) == self.ring);
        arguments.next().map_or(Ok(()), |first| self.entry(first, depth + 1))?;
        let mut unknowns = Vec::new();
        while let Some(argument) = arguments.next() {
            let (key, sign) = (argument.token, argument.after());
            if key.kind == Kind::Name && sign.token.text == "=" && self.layout.dialect != Dialect::Singular {
                let value = sign.after();
                self.option(key, key.text, if value.token.text == ">" { value.after() } else { value })?;
            } else if key.kind == Kind::Quoted {
                self.option(key, self.unquoted(key), arguments.next().unwrap_or(argument))?;
            } else if collects {
                self.entry(argument, depth + 1)?;
            } else if self.layout.dialect == Dialect::Singular {
                return Err(may_change(call.name));
            } else if let Some(names) = self.unknowns(argument, 0)? {
                if !unknowns.is_empty() && lone_name(argument).is_none() {
                    return Err(Fault::invalid(
                        key.at,
                        "a second list of unknowns is not read: use --eliminate",
                    ));
                }
                unknowns.extend(names);
            } else if unknowns.is_empty() && self.is_further_equation(argument) {
                self.entry(argument, depth + 1)?;
            } else {
                self.option(key, argument.source(), argument)?;
            }
        }
        self.list_unknowns(unknowns)
    }

    /// MATLAB's `solve(a, b, x, y)`.
    fn is_further_equation(&self, argument: Lexer<'a>) -> bool {
        let value = self.values.get(argument.source()).map_or(argument, |statement| statement.value);
        let is_word = |token: Token<'_>| lists(RESTRICTIONS, token.text) || lists(IDLE_OPTIONS, token.text);
        let mut names = value.filter(|token| token.kind == Kind::Name).peekable();
        names.peek().is_some() && !names.any(is_word)
    }

    fn list_unknowns(&mut self, names: Vec<Token<'a>>) -> Result<(), Fault> {
        if !names.is_empty() {
            self.layout.declare(names.iter().map(|name| (name.at, name.text.to_owned())).collect())?;
            self.layout.has_parameters = true;
        }
        Ok(())
    }

    /// The names, if this is an unknown or a list of them.
    fn unknowns(&mut self, mut text: Lexer<'a>, depth: usize) -> Result<Option<Vec<Token<'a>>>, Fault> {
        if let Some(name) = lone_name(text) {
            if lists(RESTRICTIONS, name.text) || lists(IDLE_OPTIONS, name.text) {
                return Ok(None);
            }
            match self.value_of(name)? {
                Some(statement) if depth == 0 => text = statement.value,
                Some(_) => return Ok(None),
                None => return Ok(Some(vec![name])),
            }
        }
        if let Some(call) =
            Call::at(text, &[COLLECTIONS, "plex tdeg grlex"]).filter(|c| c.rest.kind() == Kind::End)
        {
            self.layout.order = order_named(call.name.text).map(Ok).or(self.layout.order.take());
            text = call.arguments;
        }
        let mut names = Vec::new();
        for entry in self.bracketed(text).unwrap_or_else(|| entries(text, false)) {
            let Some(found) = lone_name(entry).map(|_| self.unknowns(entry, 1)).transpose()?.flatten() else {
                return Ok(None);
            };
            names.extend(found);
        }
        Ok(Some(names))
    }

    fn option(&mut self, at: Token<'a>, key: &str, value: Lexer<'a>) -> Result<(), Fault> {
        let word = if value.kind() == Kind::Quoted { self.unquoted(value.token) } else { value.source() };
        let unread = || Fault::invalid(at.at, format!("the option {} cannot be read here", quoted(key)));
        match key {
            "modulus" | "Modulus" | "characteristic" => {
                let worked_out = self.integers.value(value).map(|prime| prime.to_string());
                let is_whole = value.after().kind() == Kind::End;
                let prime = worked_out
                    .or_else(|| self.natural(&mut { value }).filter(|_| is_whole))
                    .ok_or_else(unread)?;
                self.layout.field = Some((value.token.at, FieldText::of_characteristic(prime)));
            }
            "order" | "ordering" | "MonomialOrder" => {
                self.layout.order = Some(order_named(word).ok_or_else(|| word.to_owned()));
            }
            "variables" | "gens" => {
                let names = self.unknowns(value, 0)?.ok_or_else(unread)?;
                self.list_unknowns(names)?;
            }
            "domain" if lists("QQ ZZ", word) => {}
            "domain" if word.starts_with("GF(") && value.kind() != Kind::Quoted => {
                self.layout.field = Some((value.token.at, self.field(&mut { value }).ok_or_else(unread)?));
            }
            _ if lists(RING_OPTIONS, key) && !word.contains("Reals") => return Err(unread()),
            _ if lists(IDLE_OPTIONS, key) => {}
            _ => self.layout.notes.push(format!("{} in the call is not used", quoted(key))),
        }
        Ok(())
    }

    /// With no call, the system is the equations and lists that nothing else refers to.
    pub(super) fn without_call(&mut self, statements: &[Statement<'a>]) -> Result<(), Fault> {
        let mut found = Vec::new();
        for statement in statements {
            let Statement { left, value, .. } = *statement;
            let is_shown = lists(HARMLESS, value.token.text);
            if left.is_none() && !is_shown && (is_equation(value) || self.is_list(value)) {
                found.push((None, value));
                continue;
            }
            self.before_system(statement)?;
            let is_defined = |name: &Token<'_>| self.values.contains_key(name.text);
            let is_constant =
                self.integers.value(value).is_some() || !{ value }.any(|t| t.kind == Kind::Name);
            found.extend(
                statement.name().filter(is_defined).filter(|_| !is_constant).map(|name| (Some(name), value)),
            );
        }
        let used: HashSet<_> = found.iter().flat_map(|(_, value)| *value).map(|token| token.text).collect();
        found.retain(|(name, _)| name.is_none_or(|name| !used.contains(name.text)));
        if found.iter().any(|&(_, value)| is_equation(value) || self.is_list(value)) {
            found.retain(|&(_, value)| is_equation(value) || self.is_list(value));
        }
        let names: Vec<_> = found.iter().filter_map(|(name, _)| Some(name.as_ref()?.text)).collect();
        if !names.is_empty() {
            let note =
                format!("no call names the system, so it is taken to be {}", quoted(&names.join(", ")));
            self.layout.notes.push(note);
        }
        for (name, value) in found {
            name.map(|name| self.value_of(name)).transpose()?;
            self.equations(value, 0)?;
        }
        Ok(())
    }
}
