//! The library's files use each other in one direction only.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// In the order in which the data passes them. Each may use those before it.
const FOLDERS: [&str; 12] = [
    "gpu",
    "asset",
    "effect",
    "emission",
    "shaders",
    "pipeline",
    "simulate",
    "draw",
    "offscreen",
    "render",
    "load",
    "particles",
];
const WITHOUT_VULKAN: std::ops::RangeInclusive<usize> = 1..=4;

type ItemPath = Vec<String>;

struct File {
    path: PathBuf,
    /// Each name that it imports or spells with a path, in full.
    uses: Vec<ItemPath>,
    /// Those of them that it only passes on.
    exports: Vec<ItemPath>,
}

fn flatten(tree: &syn::UseTree, mut prefix: ItemPath, found: &mut Vec<ItemPath>) {
    match tree {
        syn::UseTree::Path(path) => {
            prefix.push(path.ident.to_string());
            flatten(&path.tree, prefix, found);
        }
        syn::UseTree::Name(syn::UseName { ident }) | syn::UseTree::Rename(syn::UseRename { ident, .. }) => {
            prefix.extend((ident != "self").then(|| ident.to_string()));
            found.push(prefix);
        }
        syn::UseTree::Group(group) => {
            group.items.iter().for_each(|tree| flatten(tree, prefix.clone(), found))
        }
        syn::UseTree::Glob(_) => panic!("{prefix:?} is imported with *"),
    }
}

fn is_for_tests(attribute: &syn::Attribute) -> bool {
    attribute.path().is_ident("cfg") && attribute.parse_args::<syn::Ident>().is_ok_and(|word| word == "test")
}

/// Reads the files of a module and of all below it.
fn read(source: &Path, module: ItemPath, files: &mut BTreeMap<ItemPath, File>) {
    let stem = source.join(module.join("/"));
    let candidates = [stem.join("lib.rs"), stem.join("mod.rs"), stem.with_extension("rs")];
    let path = candidates.into_iter().find(|path| path.exists()).unwrap();
    let text = fs::read_to_string(&path).unwrap();
    let (mut uses, mut exports, mut children) = (Vec::new(), Vec::new(), Vec::new());
    for item in syn::parse_file(&text).unwrap().items {
        match item {
            syn::Item::Use(item) => flatten(&item.tree, Vec::new(), &mut exports),
            syn::Item::Mod(child) if child.attrs.iter().any(is_for_tests) => {}
            syn::Item::Mod(child) if child.content.is_none() => children.push(child.ident.to_string()),
            _ => {}
        }
    }
    if children.is_empty() {
        uses.append(&mut exports);
        let code = text.split("#[cfg(test)]\nmod").next().unwrap().lines();
        let code = code.filter(|line| !line.trim_start().starts_with("//") && !line.starts_with("use "));
        let words = code
            .flat_map(|line| line.split(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter)));
        uses.extend(
            words.filter(|word| word.contains("::")).map(|word| word.split("::").map(Into::into).collect()),
        );
    }
    let in_full = |path: ItemPath| match path[0].as_str() {
        "crate" => Some(path[1..].to_vec()),
        "super" => Some([&module[..module.len() - 1], &path[1..]].concat()),
        first => children.iter().any(|child| child == first).then(|| [&module[..], &path].concat()),
    };
    let [uses, exports] = [uses, exports].map(|paths| paths.into_iter().filter_map(in_full).collect());
    children
        .iter()
        .for_each(|child| read(source, [&module[..], std::slice::from_ref(child)].concat(), files));
    files.insert(module, File { path, uses, exports });
}

/// The module that defines an item, wherever it is imported from.
fn home<'a>(files: &'a BTreeMap<ItemPath, File>, item: &[String]) -> &'a ItemPath {
    let (module, file) =
        (0..=item.len()).rev().find_map(|length| files.get_key_value(&item[..length])).unwrap();
    let export = file.exports.iter().find(|export| export.last() == item.get(module.len()));
    export.map_or(module, |export| home(files, export))
}

#[test]
fn no_files_import_each_other_and_folders_use_only_earlier_ones() {
    let mut files = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new(), &mut files);
    let needs = |(module, file): (_, &File)| {
        (module, file.uses.iter().map(|item| home(&files, item)).filter(|&used| used != module).collect())
    };
    let mut needs: BTreeMap<&ItemPath, BTreeSet<&ItemPath>> = files.iter().map(needs).collect();
    assert!(needs.values().map(BTreeSet::len).sum::<usize>() > 300);

    let rank = |module: &ItemPath| {
        FOLDERS.iter().position(|folder| module.first().is_some_and(|first| first == folder))
    };
    for (module, used) in needs.iter().flat_map(|(module, used)| used.iter().map(move |used| (module, used)))
    {
        let Some((own, other)) = rank(module).zip(rank(used)) else { continue };
        assert!(other <= own && (other > 0 || !WITHOUT_VULKAN.contains(&own)), "{module:?} uses {used:?}");
    }
    // A file that needs none of the others, or that none of them needs, is in no circle.
    while let Some(&outside) = needs.keys().find(|&module| {
        needs[module].iter().all(|used| !needs.contains_key(used))
            || needs.values().all(|used| !used.contains(module))
    }) {
        needs.remove(outside);
    }
    let circle: Vec<_> = needs.keys().map(|&module| &files[module].path).collect();
    assert!(circle.is_empty(), "{circle:?}");
}
