-- Ids and premiums seldom repeat, so dictionaries would only slow the writing.
COPY written_premiums TO $file (FORMAT parquet, DICTIONARY_SIZE_LIMIT 0, USE_TMP_FILE false);
