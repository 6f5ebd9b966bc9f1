-- One row, by which a publication sees that wireplan's views and comments are current.
--
-- digest: A hash of the views and comments as they were installed, and of the files that define them.
create table meta.definitions (
    digest varchar not null
);
