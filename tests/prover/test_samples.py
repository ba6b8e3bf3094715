"""The sample claims. Their labels are model-labelled, from high-precision values and long series."""

from proving import decided_record, each_record


@each_record("papers")
def test_examples_of_the_papers(record):
    assert decided_record(record).verdict == record["expect"]


@each_record("hard")
def test_claims_that_defeat_numerical_tests(record):
    assert decided_record(record).verdict == record["expect"]


@each_record("reports")
def test_claims_that_other_systems_failed_on(record):
    assert decided_record(record).verdict == record["expect"]
