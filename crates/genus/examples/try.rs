use std::io::BufRead;
use toroidal_core::*;
use toroidal_genus::*;
fn main() {
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(go)
}
fn go() {
    let a: Vec<String> = std::env::args().collect();
    let limit = std::time::Duration::from_secs_f64(a[1].parse().unwrap());
    for line in std::io::stdin().lock().lines() {
        let line = line.unwrap();
        let mut w = line.split(' ');
        let name = w.next().unwrap();
        let n: Vec<usize> = w.map(|x| x.parse().unwrap()).collect();
        let g = Graph::new(n.iter().max().unwrap() + 1, n.chunks(2).map(|c| (c[0], c[1]))).unwrap();
        let control = Control::default().within(Some(limit));
        let e = Effort { torus_control: control.clone(), control, ..Default::default() };
        let t = cpu();
        let r = least_genus(
            &g,
            if a.len() > 2 { Surfaces::NonOrientable } else { Surfaces::Orientable },
            None,
            &e,
        );
        println!("{name} {} {} {:.4}", r.lower, r.map.genus(), cpu() - t);
    }
}
