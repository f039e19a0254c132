//! Pascal/R's searches and joins take time in step with the size of their relations.

use super::Folder;

/// Each statement would be quadratic without an index, and leaves `n` in `found`.
const QUERIES: [(&str, &str); 12] = [
    (
        "on a key",
        "sales := [<o.id, c.code, c.id> of each o in orders, each c in clients: o.buyer =
           c.id]; found := size(sales)",
    ),
    (
        "on other fields",
        "sales := [<o.id, c.code, c.id> of each c in clients, each o in orders: o.code =
           c.code]; found := size(sales)",
    ),
    (
        "on the start of a key",
        "sales := orders; for each c in clients, each s in sales: c.id = s.id do found :=
           found + 1",
    ),
    (
        "in a poor order",
        "found := size([<a.id> of each a in clients, each b in clients, each o in orders:
           (o.buyer = a.id) and (o.code = b.code)])",
    ),
    (
        "in some",
        "found := size([each c in clients: some o in orders ((o.id > 0) and (o.code =
           c.code))])",
    ),
    (
        "in all",
        "found := size([each c in clients: all o in orders ((o.code <> c.code) or (o.id >
           0))])",
    ),
    (
        "in an implication",
        "found := size([each c in clients: all o in orders ((o.buyer = c.id) <= (o.id > 0))])",
    ),
    ("on whole elements", "found := n * ord(all a in orders some b in orders (a = b))"),
    (
        "with a constructor",
        "found := size([each o in orders: <o.code> in [<c.code> of each c in clients: true]])",
    ),
    (
        "on a function",
        "found := size([each c in clients: some o in orders (o.code = same(c.code))])",
    ),
    ("across calls", "for i := 1 to n do found := found + bought(i)"),
    (
        "with changes",
        "for each c in clients, each o in orders: o.code = c.code do begin orders[o.id].buyer
           := 0; found := found + 1 end",
    ),
];

fn program(query: &str) -> String {
    format!(
        "program scale(input, output);
type order = record id, code, buyer: integer end;
var clients: relation <id> of record id, code: integer end;
    orders: relation <id> of order;
    sales: relation <id, buyer> of order;
    i, n, found: integer;
function same(code: integer): integer; begin same := code end;
function bought(id: integer): integer; begin bought := size([each o in orders: o.buyer = id]) end;
begin
  read(n); found := 0;
  for i := 1 to n do
    begin
      clients :+ [<i * 7919 mod n + 1, i * 4409 mod n>];
      orders :+ [<i * 6007 mod n + 1, i * 3001 mod n, i * 1009 mod n + 1>]
    end;
  {query};
  writeln(found:1)
end."
    )
}

/// `TUPLES` sets the smaller size, and `--nocapture` shows the counts.
#[test]
fn ten_times_the_elements_take_at_most_fifteen_times_the_instructions() {
    let few: u32 = std::env::var("TUPLES").map_or(1000, |text| text.parse().expect("a number"));
    let folder = Folder::new();
    for (name, query) in QUERIES {
        folder.write("scale.pas", program(query));
        let [small, large] = [few, 10 * few].map(|count| {
            folder.write("input", count.to_string());
            let limit = 50_000 * u64::from(count);
            let flags = format!("--dd SYSIN=input --stats stats.json --max-instructions {limit}");
            let outcome = folder.expect(0, &format!("run --dialect pascal-r scale.pas {flags}"));
            assert_eq!(outcome.stdout, format!("{count}\n"), "a join {name}");
            let stats: serde_json::Value =
                serde_json::from_slice(&folder.read("stats.json")).unwrap();
            stats["instructions"].as_u64().unwrap()
        });
        println!("a join {name}: {small} and {large}, {:.1} times", large as f64 / small as f64);
        assert!(large <= 15 * small, "a join {name}");
    }
}
