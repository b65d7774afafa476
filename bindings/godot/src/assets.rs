//! Models and problems as resources. They are not imported, so they are exported as they are.

use godot::classes::{
    IResourceFormatLoader, IResourceFormatSaver, ResourceFormatLoader, ResourceFormatSaver,
    ResourceLoader, ResourceSaver,
};
use godot::global::Error;
use godot::prelude::*;
use levelsmith::{Generator, PolicyInfo};

use crate::agents::LevelsmithPolicy;
use crate::errors::{Failure, Result, status};
use crate::levels::{LevelGenerator, LevelProblem, load_model};
use crate::paths;

const PROBLEM_SUFFIX: &str = ".problem.json";

type Formats = (Gd<ResourceFormatLoader>, Gd<ResourceFormatLoader>, Gd<ResourceFormatSaver>);

thread_local! {
    static FORMATS: std::cell::Cell<Option<Formats>> = const { std::cell::Cell::new(None) };
}

pub fn register() {
    let formats: Formats = (
        LevelsmithProblemLoader::new_gd().upcast(),
        LevelsmithModelLoader::new_gd().upcast(),
        LevelsmithSaver::new_gd().upcast(),
    );
    // Problems go before Godot's JSON loader; models after any other addon's ONNX importer.
    ResourceLoader::singleton().add_resource_format_loader_ex(&formats.0).at_front(true).done();
    ResourceLoader::singleton().add_resource_format_loader(&formats.1);
    ResourceSaver::singleton().add_resource_format_saver(&formats.2);
    FORMATS.set(Some(formats));
}

pub fn unregister() {
    if let Some((problems, models, saver)) = FORMATS.take() {
        ResourceLoader::singleton().remove_resource_format_loader(&problems);
        ResourceLoader::singleton().remove_resource_format_loader(&models);
        ResourceSaver::singleton().remove_resource_format_saver(&saver);
    }
}

fn is_problem(path: &GString) -> bool {
    path.to_lower().ends_with(PROBLEM_SUFFIX)
}

fn loaded(resource: Result<Gd<Resource>>) -> Variant {
    resource.map_or_else(|failure| failure.report().to_variant(), |it| it.to_variant())
}

#[derive(GodotClass)]
#[class(init, tool, internal, base = ResourceFormatLoader)]
struct LevelsmithProblemLoader;

#[godot_api]
impl IResourceFormatLoader for LevelsmithProblemLoader {
    fn get_recognized_extensions(&self) -> PackedStringArray {
        ["json".into()].into()
    }

    fn recognize_path(&self, path: GString, class: StringName) -> bool {
        is_problem(&path) && class != "JSON"
    }

    fn handles_type(&self, class: StringName) -> bool {
        class == "LevelProblem"
    }

    fn get_resource_type(&self, path: GString) -> GString {
        if is_problem(&path) { "LevelProblem" } else { "" }.into()
    }

    fn load(&self, path: GString, _: GString, _: bool, _: i32) -> Variant {
        // A malformed problem still loads, so that it can be mended in the inspector.
        loaded(paths::read(&path).map(|bytes| LevelProblem::unchecked(&bytes, &path).upcast()))
    }
}

#[derive(GodotClass)]
#[class(init, tool, internal, base = ResourceFormatLoader)]
struct LevelsmithModelLoader;

#[godot_api]
impl IResourceFormatLoader for LevelsmithModelLoader {
    fn get_recognized_extensions(&self) -> PackedStringArray {
        ["onnx".into()].into()
    }

    fn handles_type(&self, class: StringName) -> bool {
        class == "LevelGenerator" || class == "LevelsmithPolicy"
    }

    fn get_resource_type(&self, path: GString) -> GString {
        let bytes = path.to_lower().ends_with(".onnx").then(|| paths::read(&path).ok());
        match bytes.flatten() {
            Some(bytes) if Generator::from_bytes(bytes.as_slice()).is_ok() => "LevelGenerator",
            Some(bytes) if PolicyInfo::from_bytes(bytes.as_slice()).is_ok() => "LevelsmithPolicy",
            _ => "",
        }
        .into()
    }

    fn load(&self, path: GString, _: GString, _: bool, _: i32) -> Variant {
        loaded(paths::parse(&path, load_model))
    }
}

#[derive(GodotClass)]
#[class(init, tool, internal, base = ResourceFormatSaver)]
struct LevelsmithSaver;

fn extension(resource: Option<Gd<Resource>>) -> Option<&'static str> {
    match &*resource?.get_class().to_string() {
        "LevelProblem" => Some("json"),
        "LevelGenerator" | "LevelsmithPolicy" => Some("onnx"),
        _ => None,
    }
}

fn contents(resource: Gd<Resource>, path: &GString) -> Result<Vec<u8>> {
    match_class! { resource,
        problem @ LevelProblem => if problem.bind().text().trim().is_empty() {
            Err(Failure::argument("the problem is empty, so it was not saved.").at(path))
        } else if is_problem(path) {
            Ok(problem.bind().text().into_bytes())
        } else {
            Err(Failure::argument(format!("a problem's file name must end in {PROBLEM_SUFFIX}.")).at(path))
        },
        generator @ LevelGenerator => generator.bind().model(),
        policy @ LevelsmithPolicy => Ok(policy.bind().model()?.to_vec()),
        _ => Err(Failure::argument("this resource is not Levelsmith's.")),
    }
}

#[godot_api]
impl IResourceFormatSaver for LevelsmithSaver {
    fn recognize(&self, resource: Option<Gd<Resource>>) -> bool {
        extension(resource).is_some()
    }

    fn get_recognized_extensions(&self, resource: Option<Gd<Resource>>) -> PackedStringArray {
        extension(resource).into_iter().map(GString::from).collect()
    }

    fn save(&mut self, resource: Option<Gd<Resource>>, path: GString, _: u32) -> Error {
        status(|| {
            let resource = crate::errors::required(resource, "resource")?;
            paths::write(&path, &contents(resource, &path)?)
        })
    }
}
