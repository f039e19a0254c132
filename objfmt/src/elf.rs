//! Exports a load module as a 32-bit ELF file, for tools such as GNU objdump.

use object::Endianness;
use object::elf;
use object::write::elf::{FileHeader, ProgramHeader, SectionHeader, Sym, Writer};

use crate::load::{LoadModule, LoadSymbol, LoadSymbolKind};
use crate::{Error, Result};

const ALIGNMENT: usize = 8;

/// The module's root segment at address 0, as one section, with a symbol for each name.
pub fn write(module: &LoadModule) -> Result<Vec<u8>> {
    let image = module.image(0);
    let size = image.len() as u64;
    let symbols: Vec<_> = module.symbols.iter().filter_map(exported).collect();
    let mut file = Vec::new();
    let mut writer = Writer::new(Endianness::Big, false, &mut file);

    writer.reserve_file_header();
    writer.reserve_program_headers(1);
    let (text_name, text) = (writer.add_section_name(b".text"), writer.reserve_section_index());
    let text_offset = writer.reserve(image.len(), ALIGNMENT) as u64;
    let names: Vec<_> =
        symbols.iter().map(|(name, ..)| writer.add_string(name.as_bytes())).collect();
    writer.reserve_null_symbol_index();
    symbols.iter().for_each(|_| _ = writer.reserve_symbol_index(Some(text)));
    writer.reserve_symtab_section_index();
    writer.reserve_symtab();
    writer.reserve_strtab_section_index();
    writer.reserve_strtab();
    writer.reserve_shstrtab_section_index();
    writer.reserve_shstrtab();
    writer.reserve_section_headers();

    writer
        .write_file_header(&file_header(module))
        .map_err(|error| Error::new(error.to_string()))?;
    writer.write_align_program_headers();
    writer.write_program_header(&program_header(text_offset, size));
    writer.write_align(ALIGNMENT);
    writer.write(&image);
    writer.write_null_symbol();
    for ((_, kind, symbol), name) in symbols.iter().zip(names) {
        writer.write_symbol(&Sym {
            name: Some(name),
            section: Some(text),
            st_info: elf::STB_GLOBAL << 4 | kind,
            st_other: elf::STV_DEFAULT,
            st_shndx: 0,
            st_value: symbol.address.into(),
            st_size: symbol.extent().into(),
        });
    }
    writer.write_strtab();
    writer.write_shstrtab();
    writer.write_null_section_header();
    writer.write_section_header(&SectionHeader {
        name: Some(text_name),
        ..text_header(text_offset, size)
    });
    writer.write_symtab_section_header(1);
    writer.write_strtab_section_header();
    writer.write_shstrtab_section_header();
    Ok(file)
}

/// The name and ELF type of a symbol that has an address.
fn exported(symbol: &LoadSymbol) -> Option<(String, u8, &LoadSymbol)> {
    let kind = match symbol.kind {
        LoadSymbolKind::Section { .. } => elf::STT_FUNC,
        LoadSymbolKind::Label { .. } => elf::STT_NOTYPE,
        LoadSymbolKind::Common { .. } => elf::STT_OBJECT,
        _ => return None,
    };
    Some((symbol.display_name(), kind, symbol))
}

fn file_header(module: &LoadModule) -> FileHeader {
    FileHeader {
        os_abi: elf::ELFOSABI_NONE,
        abi_version: 0,
        e_type: elf::ET_EXEC,
        e_machine: elf::EM_S390,
        e_entry: module.entry.into(),
        e_flags: 0,
    }
}

fn program_header(offset: u64, size: u64) -> ProgramHeader {
    ProgramHeader {
        p_type: elf::PT_LOAD,
        p_flags: elf::PF_R | elf::PF_W | elf::PF_X,
        p_offset: offset,
        p_vaddr: 0,
        p_paddr: 0,
        p_filesz: size,
        p_memsz: size,
        p_align: ALIGNMENT as u64,
    }
}

fn text_header(offset: u64, size: u64) -> SectionHeader {
    SectionHeader {
        name: None,
        sh_type: elf::SHT_PROGBITS,
        sh_flags: (elf::SHF_ALLOC | elf::SHF_WRITE | elf::SHF_EXECINSTR).into(),
        sh_addr: 0,
        sh_offset: offset,
        sh_size: size,
        sh_link: 0,
        sh_info: 0,
        sh_addralign: ALIGNMENT as u64,
        sh_entsize: 0,
    }
}
