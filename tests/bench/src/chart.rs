//! The results as an SVG chart: a line for each row, a dot for each set, on a logarithmic axis.

use crate::report::{Cell, RowResult};

const WIDTH: f64 = 760.0;
const MARGIN: f64 = 30.0;
const TOP: f64 = 50.0;
const ROW_HEIGHT: f64 = 56.0;

/// The powers of two at the two ends of the axis.
struct Axis {
    low: f64,
    high: f64,
}

impl Axis {
    fn x(&self, ratio: f64) -> f64 {
        MARGIN + (ratio.log2() - self.low) / (self.high - self.low) * (WIDTH - 2.0 * MARGIN)
    }
}

pub fn draw(results: &[RowResult]) -> String {
    let results: Vec<_> = results.iter().filter(|it| it.has_sets()).collect();
    let powers = results.iter().flat_map(|it| &it.cells).map(Cell::ratio).map(f64::log2);
    let axis = Axis {
        low: powers.clone().fold(-1.0, f64::min).floor(),
        high: powers.fold(2.0, f64::max).ceil(),
    };
    let bottom = TOP + ROW_HEIGHT * results.len() as f64;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {}' \
         font-family='sans-serif' font-size='13'>\n\
         <rect width='100%' height='100%' fill='white'/>\n\
         <text x='{MARGIN}' y='26' font-weight='bold'>Times faster than the peer. \
         A dot is one schema; the bar is the geometric mean.</text>\n",
        bottom + 30.0
    );
    for power in axis.low as i32..=axis.high as i32 {
        svg += &grid_line(&axis, power, bottom);
    }
    for (index, result) in results.iter().enumerate() {
        svg += &row(&axis, result, TOP + ROW_HEIGHT * index as f64);
    }
    svg + "</svg>\n"
}

fn grid_line(axis: &Axis, power: i32, bottom: f64) -> String {
    let ratio = 2f64.powi(power);
    let (x, colour) = (axis.x(ratio), if power == 0 { "#888" } else { "#e4e4e4" });
    format!(
        "<path d='M{x:.1} {TOP}V{bottom}' stroke='{colour}'/>\n\
         <text x='{x:.1}' y='{}' text-anchor='middle'>{ratio}x</text>\n",
        bottom + 18.0
    )
}

fn row(axis: &Axis, result: &RowResult, top: f64) -> String {
    let (title, mean, y) = (result.row.title.replace('`', ""), result.mean(), top + 34.0);
    let mut svg = format!(
        "<text x='{MARGIN}' y='{}'>{title}: <tspan font-weight='bold'>{mean:.2}x</tspan></text>\n",
        top + 16.0
    );
    for cell in &result.cells {
        let x = axis.x(cell.ratio());
        svg += &format!("<circle cx='{x:.1}' cy='{y}' r='4' fill='#1f6fb5' opacity='.5'/>\n");
    }
    let x = axis.x(mean);
    svg + &format!("<path d='M{x:.1} {}v22' stroke='#c2410c' stroke-width='3'/>\n", y - 11.0)
}
