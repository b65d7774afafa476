mod actions;
mod adam;
mod backward;
mod categorical;
mod kernel;
