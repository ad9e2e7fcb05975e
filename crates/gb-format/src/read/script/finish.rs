//! Settles which symbols of a script's system are unknowns, which are parameters, and which are eliminated.

use gb_model::internal::{Fault, Node, Span, quoted};
use hashbrown::{HashMap, HashSet};

use crate::read::evaluate::Evaluator;
use crate::read::evaluate::values::{Ideal, Value};
use crate::read::field::Adjoined;
use crate::read::names::{check_names, is_valid_name};
use crate::read::target::{Declared, Origin, Reading, Target};
use crate::read::unknowns::natural_order;

pub(super) fn reading(
    mut evaluator: Evaluator<'_>,
    ideal: &Ideal,
    target: &Target<'_>,
) -> Result<Reading, Fault> {
    let at = ideal.at;
    let model = &mut evaluator.builder.model;
    (model.equations, model.conditions) = (ideal.equations.clone(), ideal.conditions.clone());
    let roots = model.roots();
    if roots.is_empty() {
        return Err(Fault::invalid(at, "the input has no polynomial or equation"));
    }
    ideal.notes.iter().for_each(|note| evaluator.note(note.clone()));
    let used = evaluator.on_model(at, |model, spend| model.unknowns_in(&roots, spend))?;
    let ring = ideal.ring.map(|ring| evaluator.rings[ring].clone());
    let listed = ideal
        .unknowns
        .clone()
        .or_else(|| ring.as_ref().map(|ring| ring.variables.clone()).filter(|all| !all.is_empty()));
    let names = names(&evaluator, used.iter().chain(listed.iter().flatten()).chain(&ideal.eliminated), at)?;
    let named = |symbols: &[usize]| symbols.iter().map(|symbol| names[symbol].clone()).collect::<Vec<_>>();

    let mut seen = HashSet::new();
    let eliminated: Vec<_> =
        named(&ideal.eliminated).into_iter().filter(|name| seen.insert(name.clone())).collect();
    let stays = |mut names: Vec<String>| {
        names.retain(|name| !seen.contains(name));
        names
    };
    let mut occurring = stays(named(&used));
    if !evaluator.declares_symbols {
        occurring.sort_by(|a, b| natural_order(a, b));
    }
    let mut declared = Declared {
        variables: listed
            .as_deref()
            .map(|listed| (ring.as_ref().map_or(at, |ring| ring.at), stays(named(listed)))),
        field: ideal.field.clone().or_else(|| ring.as_ref().map(|ring| (ring.at, ring.field.clone()))),
        order: ideal.order.clone().or_else(|| ring.and_then(|ring| ring.order)),
    };
    if !eliminated.is_empty() {
        declared.forget_blocks();
    }
    let variables = target.settle_variables(&mut declared);
    if let Some(variables) = variables.as_ref().filter(|_| ideal.unknowns.is_some() && target.ring.is_none())
    {
        let unknowns: HashSet<_> = variables.iter().collect();
        let others: Vec<_> = occurring.iter().filter(|name| !unknowns.contains(name)).cloned().collect();
        let (_, field) = declared.field.get_or_insert_with(|| (at, Default::default()));
        if !others.is_empty()
            && [&*field, &target.options.field]
                .iter()
                .all(|field| matches!(field.adjoined, Adjoined::Nothing))
        {
            evaluator
                .note(format!("what the call does not list is a parameter: {}", quoted(&others.join(", "))));
            field.adjoined = Adjoined::Parameters(others);
        }
    }
    let coefficients = target.coefficients(&declared)?;
    let mut variables = variables.unwrap_or_else(|| {
        occurring.into_iter().filter(|name| !coefficients.generators().contains(name)).collect()
    });
    variables.extend(eliminated.iter().cloned());
    if !variables.is_empty() {
        check_names(&variables).map_err(|error| Fault::new(at, error))?;
    }

    let generators = target.generators(&mut evaluator.builder, &variables, &coefficients, at)?;
    rename(&mut evaluator, &used, &names, &variables, &generators, at)?;
    let model = &mut evaluator.builder.model;
    (model.unknowns, model.eliminated, model.generators) =
        (variables, eliminated.len(), coefficients.generators().to_vec());
    let origin = Origin { form: evaluator.language.name, line: Some(evaluator.line(at)) };
    Ok(Reading { origin: Some(origin), ..target.reading(evaluator, coefficients, declared, at) })
}

/// Each symbol's own name, or else one that stands for it, as after `a = Symbol('\alpha')`.
fn names<'s>(
    evaluator: &Evaluator<'_>,
    symbols: impl Iterator<Item = &'s usize>,
    at: usize,
) -> Result<HashMap<usize, String>, Fault> {
    let mut outer: HashMap<usize, &str> = HashMap::new();
    for (name, binding) in &evaluator.bindings {
        if let Value::Symbol(symbol) = binding.value {
            outer.entry(symbol.index).and_modify(|least| *least = (*least).min(name)).or_insert(name);
        }
    }
    let (mut names, mut owners) = (HashMap::new(), HashMap::new());
    for &symbol in symbols {
        let own = evaluator.builder.model.unknowns[symbol].as_str();
        let name = Some(own).into_iter().chain(outer.get(&symbol).copied()).find(|name| is_valid_name(name));
        let name = name.ok_or_else(|| {
            Fault::invalid(at, format!("{} is not a valid name for a variable", quoted(own)))
        })?;
        if *owners.entry(name).or_insert(symbol) != symbol {
            return Err(Fault::invalid(at, format!("two different symbols are both named {}", quoted(name))));
        }
        names.insert(symbol, name.to_owned());
    }
    Ok(names)
}

/// Puts the system's unknowns and generators in the places of the script's.
fn rename(
    evaluator: &mut Evaluator<'_>,
    used: &[usize],
    names: &HashMap<usize, String>,
    variables: &[String],
    generators: &[(String, gb_model::Expression)],
    at: usize,
) -> Result<(), Fault> {
    let model = &mut evaluator.builder.model;
    let places: HashMap<_, _> = variables.iter().zip(0..).collect();
    let generators: HashMap<_, _> = generators.iter().map(|(name, expression)| (name, *expression)).collect();
    let missing = |name: &str| {
        Fault::invalid(
            at,
            format!("the system has {}, which is neither an unknown nor part of the field", quoted(name)),
        )
    };
    let mut images = HashMap::new();
    for &symbol in used {
        match places.get(&names[&symbol]) {
            Some(&place) if place == symbol => {}
            Some(&place) => {
                _ = images.insert(symbol, model.push(Node::Unknown(place), Span { start: at, end: at }))
            }
            None => {
                _ = images
                    .insert(symbol, *generators.get(&names[&symbol]).ok_or_else(|| missing(&names[&symbol]))?)
            }
        }
    }
    if images.is_empty() && model.generators.is_empty() {
        return Ok(());
    }
    let (roots, own) = (model.roots(), model.generators.clone());
    for (expression, _) in model.below(&roots) {
        if let Node::Generator(index) = model.node(expression)
            && !generators.contains_key(&own[*index])
        {
            return Err(missing(&own[*index]));
        }
    }
    let replacement = |node: &Node| match node {
        Node::Unknown(symbol) => images.get(symbol).copied(),
        Node::Generator(index) => generators.get(&own[*index]).copied(),
        _ => None,
    };
    model.equations = model.substitute(&roots, &replacement, &mut |_| Ok(()))?;
    let sides = model.equations.split_off(roots.len() - 2 * model.conditions.len());
    for (condition, sides) in model.conditions.iter_mut().zip(sides.chunks(2)) {
        (condition.left, condition.right) = (sides[0], sides[1]);
    }
    Ok(())
}
