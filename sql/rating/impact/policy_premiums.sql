FROM written_premiums;
