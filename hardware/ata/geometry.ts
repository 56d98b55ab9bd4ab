// How long a disk takes: the arm goes to the track, the sector comes round, and it passes under the head.

export interface Geometry {
  sectorsPerTrack: number;
  /** In cycles: one turn of the platter, and a move of the arm by one track. */
  turn: number;
  seek: number;
}

/** How long the disk is busy with what needs no platter. */
export const THINKING = 10;

export const trackOf = ({ sectorsPerTrack }: Geometry, sector: number): number => Math.floor(sector / sectorsPerTrack);

/** When a sector has passed, if the arm sets off from `track` at `start`. At time 0 the head is over the middle of the middle sector. */
export function endOfTransfer(geometry: Geometry, track: number, start: number, sector: number): number {
  const { sectorsPerTrack, turn, seek } = geometry;
  const perSector = turn / sectorsPerTrack;
  const arrival = start + seek * Math.abs(trackOf(geometry, sector) - track);
  const firstPass = ((sector % sectorsPerTrack) - Math.floor(sectorsPerTrack / 2) - 0.5) * perSector;
  // The sector that follows another must not be missed for a rounding error.
  const turns = Math.ceil((arrival - firstPass) / turn - 1e-9);
  return firstPass + turns * turn + perSector;
}

/** The longest that it can take to reach and pass one of so many sectors. */
export function longestTransfer(geometry: Geometry, sectors: number): number {
  const { sectorsPerTrack, turn, seek } = geometry;
  return seek * trackOf(geometry, sectors) + turn + turn / sectorsPerTrack + THINKING;
}
