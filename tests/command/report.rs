//! The page that `report` writes, and the data in it.

use crate::Folder;
use serde_json::{Value as Json, json};

fn data_of(page: &str) -> Json {
    let (_, rest) = page.split_once("id=\"data\">").unwrap();
    let (data, _) = rest.split_once("</script>").unwrap();
    serde_json::from_str(data).unwrap()
}

fn report(file: &str, text: &str, flags: &str) -> Json {
    data_of(&Folder::with(file, text).prints(&format!("kontra report {file} {flags} -o page.html && cat page.html")))
}

fn function<'a>(data: &'a Json, name: &str) -> &'a Json {
    data["functions"].as_array().unwrap().iter().find(|function| function["name"] == name).unwrap()
}

fn entry<'a>(table: &'a Json, index: &Json) -> &'a Json {
    &table[index.as_u64().unwrap() as usize]
}

fn variable_names<'a>(data: &'a Json, version: &Json) -> Vec<&'a str> {
    let variables = version["variables"].as_array().unwrap();
    variables.iter().map(|variable| entry(&data["texts"], &variable[0]).as_str().unwrap()).collect()
}

#[test]
fn a_report_keeps_text_as_text_and_loads_nothing() {
    let folder = Folder::with("<b>.hs", "main = putStrLn \"</script><img src=x><!-- /* SCRIPT */\"");
    let page = folder.prints("kontra report -O0 '<b>.hs' -o page.html && cat page.html");
    assert!(data_of(&page)["files"][0]["text"].as_str().unwrap().ends_with("<img src=x><!-- /* SCRIPT */\""));
    assert!(!page.contains("<img"));
    assert!(!page.contains("<b>.hs"));
    assert!(page.contains("default-src 'none'"));
    assert!(!page.contains("://"));
}

#[test]
fn removing_one_variable_does_not_rename_the_others() {
    let text = "let f(x, r) = let n = int.add(x, 1) in let n = int.add(x, 2) in let n = int.mul(n, n) in r(n) in
        let g(n, r) = r(n) in k(f, g)";
    let data = report("a.cps", text, "--passes shrink");
    let after = &function(&data, "f")["versions"][1];
    assert_eq!(after["changes"], json!([[1, 2, 1, 1]]));
    assert_eq!(variable_names(&data, after), ["f", "x", "r", "n_1", "n_2"]);
    assert_eq!(function(&data, "g")["versions"].as_array().unwrap().len(), 1);
}

#[test]
fn calling_another_function_is_not_a_renaming() {
    let text = "let g(x, r) = h(x, r) in let f(r) = g(1, r) in k(f, g)";
    let data = report("a.cps", text, "--passes simplify");
    assert_eq!(function(&data, "f")["versions"][1]["changes"], json!([[0, 1, 0, 1]]));
}

#[test]
fn the_users_functions_are_marked_and_lead_to_their_source() {
    let source = include_str!("../../examples/primes.hs");
    let data = report("primes.hs", source, "-O1");
    assert_eq!(function(&data, "lib.take")["ownSince"], Json::Null);
    let is_prime = function(&data, "isPrime");
    assert_eq!(is_prime["ownSince"], 0);

    let converted = &is_prime["versions"][0];
    let mut quoted = Vec::new();
    for line in converted["lines"].as_array().unwrap().iter().filter(|line| !line[2].is_null()) {
        let [file, start, end]: [usize; 3] = serde_json::from_value(entry(&data["places"], &line[2]).clone()).unwrap();
        quoted.push(&data["files"][file]["text"].as_str().unwrap()[start..end]);
    }
    assert!(quoted.contains(&"p * p <= n"), "{quoted:?}");

    // The printer uses `j` and `t` more than once here, but the nodes of a graph need names of their own.
    let mut names = variable_names(&data, converted);
    names.sort_unstable();
    assert!(names.windows(2).all(|pair| pair[0] != pair[1]), "{names:?}");
}
