//! VCF, GFF and GTF, and files of two formats in one run.

use crate::{folder, gzip, utf16, with};

const VCF_HEAD: &str = "##fileformat=VCFv4.4\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n";
const GENE: &str = "c\tsrc\tgene\t11\t20\t.\t+\t.\tID=g 1";

#[test]
fn each_kind_of_variant_covers_its_bases() {
    for (reference, alt, info, end) in [
        ("A", "T", ".", 100),
        ("ACG", "A", "SVLEN=-2", 102),
        ("N", "<DEL>", "CIEND=-5,5;END=130", 130),
        ("N", "<DEL>", "SVLEN=-50", 150),
        ("N", "<DUP:TANDEM>", "SVLEN=50;END=.", 150),
        ("N", "<INS>,<INV>,<CN0>", "SVLEN=900,20,30", 130),
        ("N", "<INS>", "SVLEN=900", 100),
        ("A", "<NON_REF>", "END=110", 110),
        ("N", "<TRA>", "END=9000", 100),
        ("N", "N[d:9[", "END=9", 100),
        ("N", "<DEL>", "CHR2=d;END=9000", 100),
        ("N", "<DEL>", "CHR2=c;END=9000", 9000),
    ] {
        let row = format!("c\t100\t900\t{reference}\t{alt}\t.\t.\t{info}\tGT\t0/1\n");
        with("a.vcf", &row)
            .run("merge a.vcf")
            .prints(&format!("c\t99\t{end}\n"));
    }
    let files = with("a.vcf", "c\t100\t.\tN\t<DEL>\t.\t.\t.\n");
    files
        .run("merge a.vcf")
        .warns("c\t99\t100\n", &["neither END nor SVLEN", "line 1"]);
    files
        .and("a.vcf", "c\t100\t.\tN\t<DEL>\t.\t.\tEND=9\n")
        .run("merge a.vcf")
        .refuses(&["line 1", "END"]);
}

#[test]
fn the_content_tells_the_format_however_the_file_was_saved() {
    let variant = "c\t11\t900\tACGTACGTAC\tA\t50\tPASS\tDP=3\n";
    for text in [
        format!("{VCF_HEAD}{variant}"),
        variant.into(),
        format!("##gff-version 3\n{GENE}\n###\n##FASTA\n>c\nACGT\n"),
        "c\tsrc\texon\t11\t20\t.\t-\t.\tgene_id \"g\";\n".into(),
        // BED that was made from VCF
        format!("{VCF_HEAD}c\t10\t20\n"),
    ] {
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for content in [
            gzip(&text),
            utf16(&windows),
            windows.into_bytes(),
            text.into_bytes(),
        ] {
            folder().pipe(content, "merge -").prints("c\t10\t20\n");
        }
    }
    with("a.bed", format!("{VCF_HEAD}{variant}"))
        .run("merge a.bed")
        .prints("c\t10\t20\n");
}

#[test]
fn each_file_is_read_by_its_own_rules() {
    let variant = "c\t12\trs1\tAC\tA\t.\tPASS\t.";
    let files = with("a.gff3", format!("{GENE}\n"))
        .and("a.vcf", format!("{VCF_HEAD}{variant}\n"))
        .and("a.bed", "c\t5\t10\nc\t12\t14\nc\t20\t30\n")
        .and("a.csv", "Chr,start,end\nc,9,11\n");
    files
        .run("list a.vcf a.gff3")
        .prints(&format!("{GENE}\t{variant}\n"));
    files
        .run("count a.bed a.gff3")
        .prints(&format!("{GENE}\t1\n"));
    let pieces = ["11\t12", "15\t20"].map(|ends| GENE.replace("11\t20", ends) + "\n");
    files.run("gaps a.bed a.gff3").prints(&pieces.concat());
    files
        .run("gaps a.bed a.vcf")
        .prints("c\t11\t12\trs1\tAC\tA\t.\tPASS\t.\n");
    files
        .run("count a.gff3 a.csv")
        .ends(0, &["\"Chr\"", "--from-one"])
        .shows("c\t9\t11\t1\n");
    files
        .run("count a.gff3 a.vcf --same-strand")
        .rejects_usage(&["VCF"]);
}

#[test]
fn a_point_counts_from_zero_and_named_columns_make_a_table() {
    let files = with(
        "a.vcf",
        format!("{VCF_HEAD}c\t12\trs1\tAC\tA\t.\tPASS\t.\n"),
    );
    files
        .run("count a.vcf --at c:11")
        .warns("c:11\t1\n", &["from 0", "--region"]);
    files
        .run("peak a.vcf --group #CHROM --start POS --end POS --closed")
        .prints("#CHROM,start,end,sum\nc,12,12,1\n");
}

#[test]
fn rows_are_chosen_by_a_columns_name_or_number() {
    let files = with(
        "a.gtf",
        format!(
            "{GENE}\nc\tsrc\texon\t11\t12\t.\t+\t.\tID=e\nc\tsrc\tCDS\t31\t32\t.\t+\t0\tID=c\n"
        ),
    );
    files
        .run("merge a.gtf --where type=exon --where 3=CDS")
        .prints("c\t10\t12\nc\t30\t32\n");
    files
        .run("merge a.gtf --where-not attributes=ID=g* --where start=11")
        .prints("c\t10\t12\n");
    files
        .run("merge a.gtf --where type=Exon")
        .ends(0, &["\"type=Exon\" matches no row"])
        .shows("");
    files
        .run("merge a.gtf --where kind=exon")
        .rejects_usage(&["seqid, source, type"]);
}

#[test]
fn the_limits_hold_for_every_format() {
    for name in ["a.vcf", "a.gff"] {
        with(name, vec![b'c'; 17 << 20])
            .run(&format!("peak {name} --skip-bad-rows"))
            .refuses(&["16 MiB"]);
        with(name, "c 1 2\n")
            .run(&format!("peak {name}"))
            .refuses(&["line 1", "tabs"]);
    }
    with("a.gff", GENE.replace("11", "0"))
        .run("peak a.gff")
        .refuses(&["from 1"]);
    with("a.vcf", format!("c\t{}\t.\tAC\tA\t.\t.\t.\n", u64::MAX))
        .run("peak a.vcf")
        .refuses(&["64 bits"]);
    with("a.bed", b"c\t1\t5\t\xff\n")
        .run("list a.bed --at c:1 --encoding utf-8")
        .refuses(&["line 1", "malformed"]);
}

#[test]
fn the_same_random_rows_give_the_same_profile_in_every_format() {
    let mut rng = fastrand::Rng::with_seed(1);
    let [mut bed, mut vcf, mut gff] = [String::new(), VCF_HEAD.into(), String::new()];
    for id in 0..30_000 {
        let (name, start, length) = (rng.u8(1..4), rng.usize(..100_000), rng.usize(1..40));
        let (first, end) = (start + 1, start + length);
        let variant = match rng.u8(..3) {
            0 => format!("{}\tA\t.\t.\t.", "C".repeat(length)),
            1 => format!("N\t<DUP>\t.\t.\tIMPRECISE;END={end}"),
            _ => format!("N\t<DEL>\t.\t.\tSVLEN=-{}", length - 1),
        };
        bed += &format!("{name}\t{start}\t{end}\n");
        vcf += &format!("{name}\t{first}\t{id}\t{variant}\n");
        gff += &format!("{name}\t.\texon\t{first}\t{end}\t.\t.\t.\tID={id}\n");
    }
    let expected = folder().pipe(bed, "profile -").ends(0, &[]).out;
    assert!(expected.lines().count() > 30_000);
    for text in [vcf, gff] {
        folder().pipe(text, "profile -").prints(&expected);
    }
}
