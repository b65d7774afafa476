//! Regenerates the metrics in `problems/problem.schema.json`, and fails if the committed ones differ.

use std::fs;

use games::builtin::METRIC_TYPES;
use level::metric::{Key, MetricType, Takes};
use level::tiles::MAX_STOPS;
use serde_json::{Value, json};

const PATH: &str = "problems/problem.schema.json";

fn key_schema(key: &Key) -> Value {
    let tiles = json!({ "$ref": "#/$defs/tiles" });
    let mut schema = match key.takes {
        Takes::Tiles => tiles,
        Takes::Stops => {
            json!({ "type": "array", "minItems": 2, "maxItems": MAX_STOPS, "items": tiles })
        }
        Takes::Whole(most) => json!({ "type": "integer", "minimum": 1, "maximum": most }),
        Takes::Word(_, words) => json!({ "enum": words }),
        Takes::Other(schema) => serde_json::from_str(schema).unwrap(),
    };
    match (key.default, key.takes) {
        (Some(place), Takes::Word(_, words)) => schema["default"] = words[place].into(),
        (Some(number), _) => schema["default"] = number.into(),
        (None, _) => {}
    }
    schema["description"] = key.description.into();
    schema
}

/// With a line for each key.
fn metric_schema(metric: &MetricType) -> String {
    let keys = metric.keys.iter();
    let properties =
        keys.clone().map(|key| format!(",\n            {:?}: {}", key.name, key_schema(key)));
    let required = keys.clone().filter(|key| key.is_required).map(|key| key.name);
    let clashes = keys.filter_map(|key| Some(json!({ "required": [key.excludes?.0, key.name] })));
    let clashes = Some(Vec::from_iter(clashes)).filter(|all| !all.is_empty());
    format!(
        r#"        {{
          "description": {},
          "type": "object", "additionalProperties": false, "required": {},{}
          "properties": {{
            "type": {}{}
          }}
        }}"#,
        json!(metric.description),
        Value::from_iter(["type"].into_iter().chain(required)),
        clashes.map_or(String::new(), |all| format!(r#" "not": {},"#, json!({ "anyOf": all }))),
        json!({ "const": metric.name }),
        String::from_iter(properties),
    )
}

#[test]
fn the_committed_schema_is_current() {
    let (opening, closing) = ("\"metric\": {\n      \"oneOf\": [\n", "\n      ]\n    },\n");
    let committed = fs::read_to_string(PATH).unwrap();
    let (before, rest) = committed.split_once(opening).unwrap();
    let (_, after) = rest.split_once(closing).unwrap();
    let metrics = Vec::from_iter(METRIC_TYPES.iter().copied().flatten().map(metric_schema));
    let schema = [before, opening, &metrics.join(",\n"), closing, after].concat();
    serde_json::from_str::<Value>(&schema).unwrap();
    if std::env::var_os("LEVELSMITH_WRITE_SCHEMA").is_some() {
        fs::write(PATH, &schema).unwrap();
    }
    assert!(
        fs::read_to_string(PATH).unwrap() == schema,
        "{PATH} is out of date: run scripts/schema"
    );
}

#[test]
fn every_metric_has_its_own_name_and_a_row_in_the_manual() {
    let manual = fs::read_to_string("docs/problems.md").unwrap();
    let names = Vec::from_iter(METRIC_TYPES.iter().copied().flatten().map(|metric| metric.name));
    for (place, name) in names.iter().enumerate() {
        assert!(!names[..place].contains(name), "{name} is registered twice");
        assert!(manual.contains(&format!("\n| `{name}` |")), "docs/problems.md lacks {name}");
    }
}
