//! A snapshot of each library's public items, so that a change shows in review.
//!
//! The lint `unreachable_pub` makes `pub` mean public, so the sources alone tell. Items marked
//! `#[doc(hidden)]` serve only the other crates of one release, and are not promised.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use syn::visit_mut::VisitMut;
use syn::{
    Attribute, Fields, ImplItem, Item, ItemImpl, ItemMod, Type, UseName, UseRename, UseTree, Visibility,
    parse_quote,
};

const LIBRARIES: &str =
    "arith poly model criteria matrix buchberger signature quotient modular engine solve format groebner";

fn items_under(path: &Path) -> Vec<Item> {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().flat_map(|entry| items_under(&entry.unwrap().path())).collect();
    }
    match path.extension() {
        Some(ending) if ending == "rs" => syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap().items,
        _ => Vec::new(),
    }
}

fn is_public(visibility: &Visibility, attributes: &[Attribute]) -> bool {
    matches!(visibility, Visibility::Public(_)) && !attributes.contains(&parse_quote!(#[doc(hidden)]))
}

/// The name of an item, and whether it is public.
fn declaration(item: &Item) -> Option<(String, bool)> {
    let (name, visibility, attributes) = match item {
        Item::Struct(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Enum(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Trait(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Type(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Fn(item) => (&item.sig.ident, &item.vis, &item.attrs),
        Item::Const(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Mod(item) => (&item.ident, &item.vis, &item.attrs),
        _ => return None,
    };
    Some((name.to_string(), is_public(visibility, attributes)))
}

fn public_part(mut block: ItemImpl, private: &BTreeSet<String>) -> Option<Item> {
    let is_private = |path: &syn::Path| private.contains(&path.segments.last().unwrap().ident.to_string());
    let own = match &*block.self_ty {
        Type::Reference(reference) => &*reference.elem,
        own => own,
    };
    if matches!(own, Type::Path(own) if is_private(&own.path))
        || block.trait_.as_ref().is_some_and(|(_, path, _)| is_private(path))
    {
        return None;
    }
    block.items.retain(|item| match item {
        ImplItem::Fn(function) => is_public(&function.vis, &function.attrs),
        ImplItem::Const(constant) => is_public(&constant.vis, &constant.attrs),
        _ => true,
    });
    (block.trait_.is_some() || !block.items.is_empty()).then_some(Item::Impl(block))
}

/// Leaves only what a user's code can depend on.
struct Signatures;

impl VisitMut for Signatures {
    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        let matters = ["derive", "non_exhaustive", "default", "cfg", "from"];
        attributes.retain(|attribute| matters.iter().any(|name| attribute.path().is_ident(name)));
    }

    fn visit_impl_item_const_mut(&mut self, item: &mut syn::ImplItemConst) {
        (item.attrs, item.expr) = (Vec::new(), parse_quote!(_));
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        block.stmts.clear();
    }

    fn visit_item_struct_mut(&mut self, item: &mut syn::ItemStruct) {
        if item.fields.iter().any(|field| !is_public(&field.vis, &field.attrs)) {
            let public = item.fields.iter().filter(|field| is_public(&field.vis, &field.attrs));
            let mut fields: syn::FieldsNamed = parse_quote!({ private: _ });
            fields.named.extend(public.cloned());
            (item.fields, item.semi_token) = (Fields::Named(fields), None);
        }
        syn::visit_mut::visit_item_struct_mut(self, item);
    }
}

/// The names in a module `internal`, which are not promised wherever they are declared.
fn internal_names(items: &[Item]) -> BTreeSet<String> {
    fn add(tree: &UseTree, names: &mut BTreeSet<String>) {
        match tree {
            UseTree::Path(path) => add(&path.tree, names),
            UseTree::Group(group) => group.items.iter().for_each(|tree| add(tree, names)),
            UseTree::Name(UseName { ident }) | UseTree::Rename(UseRename { ident, .. }) => {
                names.insert(ident.to_string());
            }
            UseTree::Glob(_) => panic!("`internal` must name what it holds"),
        }
    }
    let mut names = BTreeSet::new();
    for item in items {
        if let Item::Mod(ItemMod { ident, content: Some((_, content)), .. }) = item
            && ident == "internal"
        {
            for item in content {
                if let Item::Use(export) = item {
                    add(&export.tree, &mut names);
                }
            }
        }
    }
    names
}

fn public_api(source: &Path) -> String {
    let mut items = items_under(source);
    let internal = internal_names(&items);
    items.retain(|item| declaration(item).is_none_or(|(name, _)| !internal.contains(&name)));
    // What other files export matters only if the root exports it too.
    items.retain(|item| !matches!(item, Item::Use(_)));
    items.extend(items_under(&source.join("lib.rs")).into_iter().filter(|item| matches!(item, Item::Use(_))));
    let named = |public| items.iter().filter_map(declaration).filter(move |d| d.1 == public).map(|d| d.0);
    let private = &(&named(false).collect::<BTreeSet<_>>() - &named(true).collect()) | &internal;
    let public = items.into_iter().filter_map(|item| match item {
        Item::Impl(block) => public_part(block, &private),
        Item::Use(ref export) => is_public(&export.vis, &export.attrs).then_some(item),
        _ => declaration(&item)?.1.then_some(item),
    });
    let print = |mut item| {
        Signatures.visit_item_mut(&mut item);
        prettyplease::unparse(&syn::File { shebang: None, attrs: Vec::new(), items: vec![item] })
    };
    // Sorted, so that moving an item to another file changes nothing.
    public.map(print).collect::<BTreeSet<_>>().into_iter().collect()
}

#[test]
fn the_public_api_is_as_promised() {
    for library in LIBRARIES.split(' ') {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../gb-{library}/src"));
        insta::assert_snapshot!(library, public_api(&source));
    }
}
