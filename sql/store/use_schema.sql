-- Where the next view will be made. Names cannot be bound as parameters, so they come quoted.
ATTACH IF NOT EXISTS ':memory:' AS $catalog;
CREATE SCHEMA IF NOT EXISTS $catalog.$schema;
USE $catalog.$schema;
