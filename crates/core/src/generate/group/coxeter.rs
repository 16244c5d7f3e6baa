//! Coxeter groups: involutions s1, s2, ..., where each product sᵢsⱼ has a given order.

use super::Presentation;
use super::presentation::{MOST_GENERATORS, Order};
use super::tuples::number_lists;
use crate::{Error, Graph, Subgraph};

/// The order of a product is at most this, so that its relator can be written out.
const MOST_ORDER: i64 = 1 << 22;

/// The number of generators, and the order of each product `(i, j)` with i < j where it is not 2.
/// An order of 0 stands for infinity.
type Diagram = (usize, Vec<((usize, usize), i64)>);

/// `text` is a linear diagram such as `5,3`, a type such as `e7`, or a Coxeter matrix.
pub(super) fn coxeter(text: &str) -> Result<Presentation, Error> {
    let refuse = |cause: &str| Error::BadParameters(cause.into());
    let text = text.replace(' ', "").replace("inf", "0").replace('∞', "0");
    let (rank, edges) = if text.starts_with(char::is_alphabetic) {
        of_type(&text)
            .ok_or_else(|| refuse("the types are An, Bn, Dn, E6 to E8, F4, G2, H3 and H4"))?
    } else if let Some(rows) = text.strip_prefix("[[").and_then(|rows| rows.strip_suffix(']')) {
        of_matrix(&number_lists(&format!("[{rows}"))?)
            .ok_or_else(|| refuse("the matrix must be symmetric, with 1 on its diagonal"))?
    } else {
        linear(number_lists(text.trim_matches(['{', '}']))?.concat())
    };
    let is_too_large =
        edges.iter().map(|edge| i128::from(edge.1)).sum::<i128>() > MOST_ORDER.into();
    if rank > MOST_GENERATORS || is_too_large {
        return Err(refuse("the diagram is too large"));
    }
    if text.is_empty() || edges.iter().any(|&(_, order)| order == 1 || order < 0) {
        return Err(refuse("the order of a product is at least 2"));
    }
    let order = Some(order_of(rank, &edges).map_or(Order::Infinite, Order::Finite));
    let mut orders = vec![vec![2; rank]; rank];
    edges.into_iter().for_each(|((i, j), order)| orders[j][i] = order as usize);
    let mut relators = Vec::new();
    for (j, row) in (0u32..).zip(&orders) {
        relators.push(vec![2 * j; 2]);
        relators.extend((0..j).zip(row).map(|(i, &order)| [2 * i, 2 * j].repeat(order)));
    }
    Ok(Presentation { generators: (1..=rank).map(|i| format!("s{i}")).collect(), relators, order })
}

/// By Coxeter's classification (1935) of the finite ones; `None` for any other.
fn order_of(rank: usize, edges: &[((usize, usize), i64)]) -> Option<u128> {
    let edges = Vec::from_iter(edges.iter().filter(|edge| edge.1 != 2));
    let of_component = |part: &Subgraph| {
        order_of_connected(
            &part.graph,
            &Vec::from_iter(part.edges.values().iter().map(|own| edges[own.index()].1)),
        )
    };
    let components = Graph::new(rank, edges.iter().map(|edge| edge.0)).ok()?.components();
    components.iter().try_fold(1u128, |order, part| Some(order.saturating_mul(of_component(part)?)))
}

/// `marks` has the order of the product at each edge of the `diagram`.
fn order_of_connected(diagram: &Graph, marks: &[i64]) -> Option<u128> {
    let rank = diagram.vertex_count();
    (marks.len() + 1 == rank && !marks.contains(&0)).then_some(())?;
    let factorial = |n: usize| (1..=n as u128).fold(1, u128::saturating_mul);
    let signed = |signs: usize| factorial(rank).saturating_mul(2u128.saturating_pow(signs as u32));
    let is_leaf = |v| diagram.degree(v) == 1;
    let forks = Vec::from_iter(diagram.vertices().filter(|&v| diagram.degree(v) > 2));
    // Each mark above 3, and whether it is at an end.
    let high = diagram
        .edges()
        .map(|edge| (marks[edge.index()], diagram.ends(edge).into_iter().any(is_leaf)));
    Some(match (&forks[..], &Vec::from_iter(high.filter(|own| own.0 > 3))[..], rank) {
        ([], [], _) => factorial(rank + 1),
        ([], &[(mark, _)], 2) => 2 * mark as u128,
        ([], [(4, true)], _) => signed(rank),
        ([], [(4, false)], 4) => 1152,
        ([], [(5, true)], 3) => 120,
        ([], [(5, true)], 4) => 14_400,
        (&[fork], [], _) if diagram.degree(fork) == 3 => {
            let has_length_two = |u| diagram.neighbours(u).any(is_leaf);
            match (diagram.neighbours(fork).filter(|&u| is_leaf(u)).count(), rank) {
                (2.., _) => signed(rank - 1),
                (1, 6..=8) if diagram.neighbours(fork).any(has_length_two) => {
                    [51_840, 2_903_040, 696_729_600][rank - 6]
                }
                _ => return None,
            }
        }
        _ => return None,
    })
}

fn linear(orders: Vec<i64>) -> Diagram {
    (orders.len() + 1, orders.into_iter().enumerate().map(|(i, m)| ((i, i + 1), m)).collect())
}

/// The generators are numbered as by Bourbaki.
fn of_type(name: &str) -> Option<Diagram> {
    if let Some(order) = name.strip_prefix("i2(") {
        return Some(linear(vec![order.strip_suffix(')')?.parse().ok()?]));
    }
    let (letter, rank) = name.split_at_checked(1)?;
    let rank = rank.trim_start_matches('-').parse::<usize>().ok()?.min(MOST_GENERATORS + 1);
    let (_, mut edges) = linear(vec![3; rank.checked_sub(1)?]);
    match (letter, rank) {
        ("a", _) => {}
        ("b" | "c", 2..) => edges[rank - 2].1 = 4,
        ("d", 3..) => edges[rank - 2].0 = (rank - 3, rank - 1),
        ("e", 6..=8) => (edges[0].0, edges[1].0) = ((0, 2), (1, 3)),
        ("f", 4) => edges[1].1 = 4,
        ("g", 2) => edges[0].1 = 6,
        ("h", 2..=4) => edges[0].1 = 5,
        _ => return None,
    }
    Some((rank, edges))
}

fn of_matrix(rows: &[Vec<i64>]) -> Option<Diagram> {
    let pairs = || (0..rows.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    let is_sound = rows.iter().enumerate().all(|(i, row)| row.len() == rows.len() && row[i] == 1)
        && pairs().all(|(i, j)| rows[i][j] == rows[j][i]);
    is_sound.then(|| (rows.len(), pairs().map(|(i, j)| ((i, j), rows[i][j])).collect()))
}
