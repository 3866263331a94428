//! The methods of the five papers: their worked examples, and properties on planted answers.

mod andre;
mod chains;
mod continued_fractions;
mod gergonne;
mod laguerre;
mod planted;
mod sylvester;
