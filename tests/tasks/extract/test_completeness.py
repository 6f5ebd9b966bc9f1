import polars as pl
import pytest
from wireplan.tasks.extract.completeness import signs_of_a_cut


def export(orders, routed, machines=20):
    return {
        "raw.files": pl.DataFrame({"table_name": ["orders", "machines"], "row_count": [orders, machines]}),
        "raw.orders": pl.DataFrame({"order_id": [f"{number + 1:06}" for number in range(orders)]}),
        "raw.routings": pl.DataFrame({"order_id": [f"{number + 1}" for number in range(routed)] * 2}),
    }


@pytest.mark.parametrize(
    ("now", "before", "signs"),
    [
        (export(90, 100), None, ["10 of the 100 orders that have routings are not in orders"]),
        (export(66, 66), export(100, 100), ["orders has 66 rows, and had 100 for the plan in force"]),
        (export(100, 100, machines=10), export(100, 100), ["machines has 10 rows, and had 20 for the plan in force"]),
        (export(80, 80), export(100, 100), []),
        (export(97, 100), None, []),
        (export(100, 205), export(100, 200), []),
        (export(3, 4), export(6, 6), []),
    ],
    ids=["cut", "filtered", "machines", "quiet week", "a few cancelled", "closed orders as ever", "tiny"],
)
def test_only_a_marked_loss_is_a_sign(now, before, signs):
    assert signs_of_a_cut(now, before, 0.25) == signs
    assert signs_of_a_cut(now, before, 1) == []
