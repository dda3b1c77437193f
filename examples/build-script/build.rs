fn main() -> Result<(), schema_codegen::Error> {
    // `common.yaml` is found through `$ref`. Editing any of the three files runs this again.
    schema_codegen::Builder::new("schemas/order.json")
        .file("schemas/refund.json")
        .derive("money=Copy, Eq")
        .deny("warnings")
        .generate()?
        .write_to_out_dir("shop.rs")
}
