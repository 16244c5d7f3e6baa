//! Every shader must translate for Metal, DirectX 12 and Vulkan, and keep to WebGPU's default limits.

use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{AddressSpace, Module};
use toroidal_shaders::{MESH, PIECES, SHEET, SKIN, TILING, kernels};

fn shaders() -> impl Iterator<Item = (&'static str, Module, ModuleInfo)> {
    let compute = kernels::all().into_iter().map(|kernel| (kernel.name, kernel.source));
    let render =
        [("sheet", SHEET), ("mesh", MESH), ("pieces", PIECES), ("skin", SKIN), ("tiling", TILING)];
    compute.chain(render).map(|(name, source)| {
        let module = naga::front::wgsl::parse_str(source)
            .unwrap_or_else(|fault| panic!("{name}: {}", fault.emit_to_string(source)));
        let info = Validator::new(ValidationFlags::all(), Capabilities::default())
            .validate(&module)
            .unwrap_or_else(|fault| panic!("{name}: {}", fault.emit_to_string(source)));
        (name, module, info)
    })
}

#[test]
fn all_translate_to_msl_hlsl_and_spirv() {
    for (name, module, info) in shaders() {
        let options = msl::Options { lang_version: (2, 0), ..Default::default() };
        let (_, metal) = msl::write_string(&module, &info, &options, &Default::default()).unwrap();
        assert!(metal.entry_point_names.iter().all(Result::is_ok), "{name}");

        let (mut text, options, pipeline) = (String::new(), Default::default(), Default::default());
        let directx = hlsl::Writer::new(&mut text, &options, &pipeline).write(&module, &info, None);
        assert!(directx.unwrap().entry_point_names.iter().all(Result::is_ok), "{name}");

        let words = spv::write_vec(&module, &info, &Default::default(), None).unwrap();
        assert_eq!(words[0], 0x0723_0203, "{name}");
    }
}

#[test]
fn all_keep_to_the_default_limits_of_webgpu() {
    for (name, module, info) in shaders() {
        for (index, entry) in module.entry_points.iter().enumerate() {
            let uses = info.get_entry_point(index);
            let used = module.global_variables.iter().filter(|(own, _)| !uses[*own].is_empty());
            let used = Vec::from_iter(used.map(|(_, variable)| variable));
            let sizes = |is_meant: fn(AddressSpace) -> bool| {
                let meant = used.iter().filter(move |variable| is_meant(variable.space));
                meant.map(|variable| module.types[variable.ty].inner.size(module.to_ctx()))
            };
            let uniforms = || sizes(|space| space == AddressSpace::Uniform);
            assert!(
                sizes(|space| matches!(space, AddressSpace::Storage { .. })).count() <= 8,
                "{name}"
            );
            assert!(uniforms().count() <= 12 && uniforms().all(|size| size <= 65_536), "{name}");
            assert!(
                sizes(|space| space == AddressSpace::WorkGroup).sum::<u32>() <= 16_384,
                "{name}"
            );
            assert!(entry.workgroup_size.iter().product::<u32>() <= 256, "{name}");
            assert!(used.iter().filter_map(|own| own.binding).all(|own| own.group < 4), "{name}");
        }
    }
}

#[test]
fn every_file_is_part_of_a_shader() {
    let compute = kernels::all().into_iter().map(|kernel| kernel.source);
    let sources = Vec::from_iter(compute.chain([SHEET, MESH, PIECES, SKIN, TILING]));
    for entry in std::fs::read_dir(env!("CARGO_MANIFEST_DIR")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "wgsl") {
            let text = std::fs::read_to_string(&path).unwrap();
            assert!(sources.iter().any(|source| source.contains(&text)), "{}", path.display());
        }
    }
}
