//! What SIGINT and SIGTERM leave behind.
