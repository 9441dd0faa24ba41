/** A subclass adds its private fields to `target`, where no printing or comparison can see them. */
export class Existing {
  constructor(target: object) {
    return target;
  }
}
