use schema_codegen::{Builder, Error};

fn main() -> Result<(), Error> {
    Builder::new("schemas/order.json")
        .file("schemas/refund.yaml")
        .name("Purchase")
        .draft("7")
        .formats("assert")
        .map("https://example.com/", "schemas/vendor")
        .exact_types(true)
        .unknown_fields("ignore")
        .types(true)
        .allow("invalid-default")
        .deny("warnings")
        .derive("Eq")
        .derive("money=Copy")
        .attribute("money=#[repr(align(32))]")
        .visibility("pub(crate)")
        .rename("state", "Status")
        .replace("grade", "char")
        .format_type("ipv4", "std::net::Ipv4Addr")
        .format("upper", "crate::options::is_upper")
        .keyword("x-without", "crate::options::without")
        .generate()?
        .write_to_out_dir("shop.rs")
}
