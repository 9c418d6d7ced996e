//! Cohomology of finite groups and of their extensions.
