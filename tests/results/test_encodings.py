import codecs

import numpy as np
import pytest

import bridgeseis as bs

ACC = np.sin(np.arange(200) / 5.0)
RECORDS = [bs.Record(ACC, 0.01, name="能登 表面"), bs.Record(2 * ACC, 0.01, name="=神戸")]


def by_save(path, records, **encoding):
    bs.response_spectrum(records, [0.5, 1.0]).save(path, **encoding)


def by_bulk(path, records, **settings):
    return bs.batch.run("spectra", records, path, periods=[0.5, 1.0], **settings)


@pytest.mark.parametrize("save", [by_save, by_bulk])
@pytest.mark.parametrize(("given", "codec"), [("utf-8-sig", "utf-8-sig"), ("cp932", "cp932"), ("Shift_JIS", "cp932")])
def test_another_encoding_holds_the_same_text_and_loads(save, given, codec, tmp_path):
    save(tmp_path / "plain.csv", RECORDS)
    save(tmp_path / "a.csv", RECORDS, encoding=given)
    plain = (tmp_path / "plain.csv").read_bytes()
    assert not plain.startswith(codecs.BOM_UTF8)
    assert (tmp_path / "a.csv").read_bytes() == plain.decode().encode(codec)
    assert bs.load_result(tmp_path / "a.csv").names.tolist() == ["能登 表面", "=神戸"]


def test_a_name_that_cp932_lacks_is_refused_and_the_advice_saves_the_work(tmp_path):
    records, path = [bs.Record(ACC, 0.01, name="Düzce")], tmp_path / "a.csv"
    path.write_text("earlier")
    for save in (by_save, by_bulk):
        with pytest.raises(bs.InputError, match="cp932 has no 'ü', which is in 'Düzce'; use utf-8-sig"):
            save(path, records, encoding="cp932")
    assert path.read_text() == "earlier"
    assert by_bulk(path, records, encoding="utf-8-sig", resume=True).resumed == 1
    assert "Düzce" in path.read_text(encoding="utf-8-sig")


def test_resuming_a_finished_run_in_another_encoding_writes_it_again(tmp_path):
    by_bulk(tmp_path / "a.csv", RECORDS)
    by_bulk(tmp_path / "a.csv", RECORDS, encoding="cp932", resume=True)
    assert "能登" in (tmp_path / "a.csv").read_text(encoding="cp932")


@pytest.mark.parametrize("save", [by_save, by_bulk])
@pytest.mark.parametrize(
    ("name", "encoding", "words"), [("a.csv", "utf-16", "one of"), ("a.xlsx", "cp932", "only CSV")]
)
def test_a_wrong_encoding_is_refused(save, name, encoding, words, tmp_path):
    with pytest.raises(bs.InputError, match=words):
        save(tmp_path / name, RECORDS, encoding=encoding)
