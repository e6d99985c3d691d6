"""The API's routes, one file a topic. The fields of a request's model are its released keys."""
