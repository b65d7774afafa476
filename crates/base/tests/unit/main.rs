mod files;
mod random;
mod threads;
