/** Finding the callee of `object:name()`. */
import type { FieldName } from "../../runtime/field-name.js";
import { Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { SUSPEND, type Single } from "../control/suspension.js";
import type { Machine } from "../machine.js";
import type { Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import { index } from "../operations/operations.js";
import { indexHandlerIn, inherited } from "./indexing.js";
import { Unary, type Expression, type Operand } from "./node.js";

/** `SUSPEND` means that only the slow path can tell. */
export function findMethod(machine: Machine, object: Value, name: FieldName): Single {
  if (typeof object === "string")
    return inherited(machine.realm.metatables.string, name) ?? SUSPEND;
  if (!(object instanceof Table)) return SUSPEND;
  const own = object.getField(name);
  return own !== undefined ? own : inherited(object.metatable, name);
}

/** The way from an object to a method that it inherits, by shapes and slots. It keeps no value alive. */
export interface Route {
  /** Of the object, or undefined for a string. */
  shapeId: number | undefined;
  /** For each `__index` table in turn: its slot in the metatable, and its own shape. */
  parents: { indexSlot: number; shapeId: number }[];
  /** Of the method, in the last of them. */
  slot: number;
}

/** `inherited` pays for further hops, which compiled code would have to do too. */
const MAX_PARENTS = 2;
/** A node notes its route at this call, by when most classes have all their methods. */
const NOTED_CALL = 16;

function routeTo(machine: Machine, object: Value, name: FieldName): Route | undefined {
  const isTable = object instanceof Table;
  if (isTable ? name.slotIn(object.shape) >= 0 : typeof object !== "string") return undefined;
  const parents: Route["parents"] = [];
  let metatable = isTable ? object.metatable : machine.realm.metatables.string;
  while (metatable !== undefined && parents.length < MAX_PARENTS) {
    const parent = indexHandlerIn(metatable);
    if (!(parent instanceof Table)) return undefined;
    const slot = name.slotIn(parent.shape);
    parents.push({ indexSlot: metatable.shape.indexSlot, shapeId: parent.shape.id });
    if (slot >= 0) return { shapeId: isTable ? object.shape.id : undefined, parents, slot };
    metatable = parent.metatable;
  }
  return undefined;
}

export class GetMethod extends Unary implements Expression {
  /** For the JIT. */
  route: Route | undefined = undefined;
  private callsUntilNoted = NOTED_CALL;

  /** @param receiverSlot where the call wants the object kept for its `self`, or -1 */
  constructor(
    object: Operand,
    readonly name: FieldName,
    readonly site: Site,
    readonly receiverSlot: number,
  ) {
    super(object);
  }

  evaluate(frame: Frame): Single {
    const object = this.operand.read(frame);
    if (object === SUSPEND) return this.pauseWith(frame, []);
    if (this.receiverSlot >= 0) frame[this.receiverSlot] = object;
    const { machine } = this.site;
    const method = findMethod(machine, object, this.name);
    if (this.callsUntilNoted > 0 && --this.callsUntilNoted === 0)
      this.route = routeTo(machine, object, this.name);
    return method === SUSPEND ? index(frame, this.site, object, this.name.name) : method;
  }

  apply(frame: Frame, [object]: Value[]): Single {
    if (this.receiverSlot >= 0) frame[this.receiverSlot] = object;
    return index(frame, this.site, object, this.name.name);
  }
}
