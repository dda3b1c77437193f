//! Refunds an order. Both come from files of their own, and share the type `Money`.

use schema_runtime::{Schema, serde_json};
use shop::{Order, Refund};

mod shop {
    include!(concat!(env!("OUT_DIR"), "/shop.rs"));
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let order = Order::from_json(r#"{"id": "ord-7", "total": {"cents": 950, "currency": "EUR"}}"#)?;

    let mut refund = Refund::new(order.id, order.total);
    println!("{}", serde_json::to_string(&refund)?);

    refund.reason = Some("?".to_owned());
    if let Err(errors) = refund.check() {
        println!("refused: {errors}");
    }
    Ok(())
}
