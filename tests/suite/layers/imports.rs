//! Which source file uses which, with every name followed to the file that defines it.
//!
//! This reads syntax and knows no types, so it sees `Case::read(…)` but not `value.method()`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::buffer::{Cursor, TokenBuffer};
use syn::visit::{self, Visit};

/// The segments of a path, such as `["predict", "Case"]`.
type Segments = Vec<String>;

#[derive(Default)]
struct Module {
    /// Relative to src/.
    file: String,
    /// What each `use` brings into scope, under its local name.
    imports: BTreeMap<String, Segments>,
    /// Every path that it depends on. A re-export is not among them.
    uses: Vec<Segments>,
    /// The type and the name of each function in its inherent `impl` blocks.
    methods: Vec<(Segments, String)>,
}

/// What a path leads to.
#[derive(PartialEq)]
enum Target {
    Module,
    /// An item of this module, and the rest of the path, starting with the item's name.
    Item(Segments, Segments),
    /// Something in another crate, or a local name.
    Outside(Segments),
}

/// The modules of the library and the program, which share one tree here.
#[derive(Default)]
pub struct Sources {
    modules: BTreeMap<Segments, Module>,
}

impl Sources {
    pub fn of_this_crate() -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let pattern = format!("{}/**/*.rs", glob::Pattern::escape(root.to_str().unwrap()));
        let read = |path: std::path::PathBuf| {
            let name = path
                .strip_prefix(&root)
                .unwrap()
                .to_str()
                .unwrap()
                .replace('\\', "/");
            (name, std::fs::read_to_string(path).unwrap())
        };
        let files: Vec<_> = glob::glob(&pattern)
            .unwrap()
            .map(|path| read(path.unwrap()))
            .collect();
        assert!(!files.is_empty(), "no sources in {}", root.display());
        Self::new(
            files
                .iter()
                .map(|(name, text)| (name.as_str(), text.as_str())),
        )
    }

    /// From each file's name and text.
    pub fn new<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let (mut sources, mut test_modules) = (Self::default(), Vec::new());
        for (file, text) in files {
            let names = file
                .trim_end_matches(".rs")
                .split('/')
                .filter(|name| !["mod", "lib"].contains(name));
            let path = names.map(String::from).collect();
            let mut reader = Reader {
                sources: &mut sources,
                test_modules: &mut test_modules,
                file,
                path,
            };
            reader.module();
            reader.visit_file(
                &syn::parse_file(text).unwrap_or_else(|error| panic!("{file}: {error}")),
            );
        }
        sources
            .modules
            .retain(|path, _| !test_modules.iter().any(|test| path.starts_with(test)));
        sources
    }

    /// Each file, and the other files that it uses.
    pub fn dependencies(&self) -> BTreeMap<&str, BTreeSet<&str>> {
        let methods = self.methods();
        let mut graph: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        for (path, module) in &self.modules {
            let used = graph.entry(&module.file).or_default();
            for target in module.uses.iter().map(|name| self.resolve(path, name)) {
                used.extend(
                    methods
                        .iter()
                        .filter(|(method, _)| *method == target)
                        .map(|(_, file)| file),
                );
                if let Target::Item(owner, _) = target {
                    used.insert(&self.modules[&owner].file);
                }
            }
            used.remove(module.file.as_str());
        }
        graph
    }

    /// Each file with each name that it takes from outside the crate.
    pub fn outside_names(&self) -> BTreeSet<(&str, String)> {
        let mut names = BTreeSet::new();
        for (path, module) in &self.modules {
            for name in &module.uses {
                if let Target::Outside(name) = self.resolve(path, name) {
                    names.insert((module.file.as_str(), name.join("::")));
                }
            }
        }
        names
    }

    /// Each inherent method, and its file, which need not be its type's.
    fn methods(&self) -> Vec<(Target, &str)> {
        let mut methods = Vec::new();
        for (path, module) in &self.modules {
            for (owner, name) in &module.methods {
                let method = [&owner[..], std::slice::from_ref(name)].concat();
                methods.push((self.resolve(path, &method), module.file.as_str()));
            }
        }
        methods
    }

    /// Follows a path as it is written in the module `from`.
    fn resolve(&self, from: &[String], path: &[String]) -> Target {
        let first = path[0].as_str();
        let import = self.modules[from].imports.get(first);
        let in_scope = ["self", "super"].contains(&first)
            || import.is_some_and(|source| source[0] != first)
            || (path.len() > 1 && self.modules.contains_key(&[from, &path[..1]].concat()));
        match first {
            "crate" | "bladeheat" => self.look_up(&[], &path[1..]),
            _ if in_scope => self.look_up(from, path),
            _ => Target::Outside(path.to_vec()),
        }
    }

    fn look_up(&self, module: &[String], path: &[String]) -> Target {
        let Some((first, rest)) = path.split_first() else {
            return Target::Module;
        };
        let child = [module, &path[..1]].concat();
        let import = self.modules[module].imports.get(first);
        // A function may have the name of its module, as `save::save` does.
        let is_child = self.modules.contains_key(&child) && (import.is_none() || !rest.is_empty());
        match (first.as_str(), import) {
            ("self", _) => self.look_up(module, rest),
            ("super", _) => self.look_up(&module[..module.len() - 1], rest),
            _ if is_child => self.look_up(&child, rest),
            (_, Some(source)) => self.resolve(module, &[source, rest].concat()),
            (_, None) => Target::Item(module.to_vec(), path.to_vec()),
        }
    }
}

/// Adds one file's modules to the sources.
struct Reader<'a> {
    sources: &'a mut Sources,
    test_modules: &'a mut Vec<Segments>,
    file: &'a str,
    /// The module being read.
    path: Segments,
}

impl Reader<'_> {
    fn module(&mut self) -> &mut Module {
        let empty = || Module {
            file: self.file.into(),
            ..Module::default()
        };
        self.sources
            .modules
            .entry(self.path.clone())
            .or_insert_with(empty)
    }

    fn read_use(&mut self, tree: &syn::UseTree, mut path: Segments, is_re_export: bool) {
        let (name, local_name) = match tree {
            syn::UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.read_use(&step.tree, path, is_re_export);
            }
            syn::UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .for_each(|tree| self.read_use(tree, path.clone(), is_re_export));
            }
            // Names cannot be followed through a glob, so it always counts as a use of its module.
            syn::UseTree::Glob(_) => {
                path.push("*".into());
                return self.module().uses.push(path);
            }
            syn::UseTree::Name(leaf) => (&leaf.ident, None),
            syn::UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
        };
        if name != "self" {
            path.push(name.to_string());
        }
        if !is_re_export {
            self.module().uses.push(path.clone());
        }
        self.module()
            .imports
            .insert(local_name.unwrap_or(path[path.len() - 1].clone()), path);
    }

    /// The arguments of macros and attributes are only tokens: takes each `a::b::c` in them as a path.
    fn read_tokens(&mut self, mut cursor: Cursor) {
        let (mut path, mut colons) = (Vec::new(), 0);
        while let Some((_, next)) = cursor.token_tree() {
            let name = cursor.ident().map(|(name, _)| name.to_string());
            if cursor
                .punct()
                .is_some_and(|(mark, _)| mark.as_char() == ':')
            {
                colons += 1;
            } else {
                if name.is_none() || colons != 2 {
                    self.add_path(std::mem::take(&mut path));
                }
                path.extend(name);
                colons = 0;
            }
            if let Some((inside, ..)) = cursor.any_group() {
                self.read_tokens(inside);
            }
            cursor = next;
        }
        self.add_path(path);
    }

    fn add_path(&mut self, path: Segments) {
        if !path.is_empty() {
            self.module().uses.push(path);
        }
    }
}

fn segments(path: &syn::Path) -> Segments {
    path.segments
        .iter()
        .map(|segment| segment.ident.to_string())
        .collect()
}

fn is_cfg_test(attribute: &syn::Attribute) -> bool {
    matches!(&attribute.meta, syn::Meta::List(list) if list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

impl Visit<'_> for Reader<'_> {
    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        self.path.push(item.ident.to_string());
        if item.attrs.iter().any(is_cfg_test) {
            self.test_modules.push(self.path.clone());
        } else if item.content.is_some() {
            self.module();
            visit::visit_item_mod(self, item);
        }
        self.path.pop();
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        if !item.attrs.iter().any(is_cfg_test) {
            self.read_use(
                &item.tree,
                Vec::new(),
                !matches!(item.vis, syn::Visibility::Inherited),
            );
        }
    }

    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        if let (None, syn::Type::Path(owner)) = (&item.trait_, &*item.self_ty) {
            for member in &item.items {
                if let syn::ImplItem::Fn(method) = member {
                    self.module()
                        .methods
                        .push((segments(&owner.path), method.sig.ident.to_string()));
                }
            }
        }
        visit::visit_item_impl(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.add_path(segments(path));
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.read_tokens(TokenBuffer::new2(call.tokens.clone()).begin());
    }

    fn visit_meta_list(&mut self, list: &syn::MetaList) {
        self.read_tokens(TokenBuffer::new2(list.tokens.clone()).begin());
    }
}
