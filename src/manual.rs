//! The manual, page by page. [`embedding`] is the place to start.
//!
//! These are the files in `docs/`, where their pictures are too.

macro_rules! pages {
    ($($module:ident = $file:literal,)*) => {$(
        #[doc = include_str!(concat!("../docs/", $file, ".md"))]
        // The pages link to each other as files. This turns those links into links to the modules, and into plain text whatever
        // else is only in the repository.
        #[doc = r##"<script>
for (const link of document.querySelectorAll('.docblock a:not([href^="#"]), .docblock img')) {
    const page = /^([a-z-]+)\.md(#.*)?$/.exec(link.getAttribute("href"));
    if (page) link.href = `../${page[1].replace("-", "_")}/index.html${page[2] ?? ""}`;
    else link.replaceWith(link.alt ?? link.textContent);
}
</script>"##]
        pub mod $module {}
    )*};
}

pages! {
    embedding = "embedding",
    c_api = "c-api",
    scene = "scene",
    recipes = "recipes",
    tutorial = "tutorial",
    tutorial_slash = "tutorial-slash",
    effect_format = "effect-format",
    custom_glsl = "custom-glsl",
    gallery = "gallery",
    offscreen = "offscreen",
    tools = "tools",
    performance = "performance",
    developing = "developing",
}
