-- One row for each format that this warehouse has had. The highest is its format now.
--
-- format: The number of the format.
-- version: The version of wireplan that brought the warehouse to it.
-- migrated_utc: When it did, in UTC.
create table meta.migrations (
    format bigint not null,
    version varchar not null,
    migrated_utc timestamp not null
);
