/**
 * What is stored of one pixel or block: its head, its place, its log and the alerts that it sent.
 */
package io.landpulse.model.cell;
