"""Finding reviews: backups, links and drafts."""

import pytest

from ratemaking_assets.folders.drafts import is_new_draft, mark_draft
from ratemaking_assets.folders.stamps import stamps
from ratemaking_assets.folders.survey import Survey


def review_at(path):
    path.mkdir(parents=True)
    (path / "review.toml").touch()
    return path


@pytest.fixture
def quarter(tmp_path):
    return review_at(tmp_path / "reviews/homeowners/2014-09-30/PA").parent


def survey_of(root):
    survey = Survey.of(root, str)
    return [folder.state for folder in survey.folders], [one.cause for one in survey.problems]


@pytest.mark.parametrize(
    "name", ["PA copy", "PA - Copy (2)", "PA (1)", "Copy of PA", "PA.bak", "Ohio_old"]
)
def test_a_backup_is_warned_of_and_not_run(quarter, name):
    review_at(quarter / name)
    assert survey_of(quarter) == (["PA"], ["it looks like a backup, so it is not run"])


def test_a_backup_that_is_named_directly_is_run_with_a_warning(quarter):
    expected = ["PA_COPY"], ["it is stored as the state PA_COPY, which is not PA"]
    assert survey_of(review_at(quarter / "PA copy")) == expected


@pytest.mark.parametrize(
    ("name", "state", "warnings"),
    [
        ("PA v2", "PA_V2", 1),
        ("West Virginia", "WV", 0),
        ("NY metro", "NY_METRO", 0),
        ("ON", "ON", 0),
    ],
)
def test_another_name_is_run_and_warned_of_only_beside_its_state(quarter, name, state, warnings):
    review_at(quarter / name)
    review_at(quarter / "VA")
    states, causes = survey_of(quarter)
    assert (state in states, len(causes)) == (True, warnings)


def test_a_linked_state_is_named_by_its_link_and_reads_the_tables_beside_it(quarter, tmp_path):
    (quarter / "OH").symlink_to(review_at(tmp_path / "team/ohio 2014"))
    (quarter / "indices.csv").touch()
    ohio, _ = Survey.of(tmp_path / "reviews", str).folders
    assert (str(ohio), ohio.files_of("indices")) == (
        "OH homeowners 2014-09-30",
        [quarter / "indices.csv"],
    )
    before = stamps([ohio])
    (tmp_path / "team/ohio 2014/triangles.csv").touch()
    assert stamps([ohio]) != before


def test_a_link_to_the_same_review_keeps_the_tables_beside_its_target(quarter, tmp_path):
    target = review_at(tmp_path / "archive/homeowners/2014-09-30/OH")
    (target.parent / "indices.csv").touch()
    (quarter / "OH").symlink_to(target)
    assert Survey.of(quarter, str).folders[0].path == target


def test_links_that_repeat_a_review_or_lead_back_up_add_none(quarter, tmp_path):
    (quarter.parent / "latest").symlink_to(quarter)
    (quarter / "PA/up").symlink_to(tmp_path / "reviews")
    assert survey_of(tmp_path / "reviews") == (["PA"], [])


def test_a_draft_is_new_until_a_file_is_edited(quarter):
    assert not is_new_draft(quarter / "PA")
    mark_draft(quarter / "PA")
    assert is_new_draft(quarter / "PA")
    (quarter / "PA/review.toml").write_text("policy_months = 6")
    assert not is_new_draft(quarter / "PA")
