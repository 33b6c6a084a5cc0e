import json

from cutnodes.experiments.stored.collect import collect


def test_rows_have_the_order_of_the_config_whichever_batch_timed_them(tmp_path):
    batches, paths = [("z", [0, 2]), ("z", [1, 3]), ("a", [1, 0])], [tmp_path / name for name in "123"]
    for path, (experiment, places) in zip(paths, batches, strict=True):
        instances = [(place, f"i{place}", "", [{"instance": f"{experiment}{place}"}]) for place in places]
        path.write_text(json.dumps({"experiment": experiment, "instances": instances, "machines": {}, "date": ""}))
    assert collect(paths, {})[0]["instance"].tolist() == ["z0", "z1", "z2", "z3", "a0", "a1"]
