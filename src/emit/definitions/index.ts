/**
 * The contents of declarations. `declarations/` gives each thing a name as soon as something needs
 * it, and asks for its contents later. Contents need more names in turn, so they come in through
 * the emitter, which keeps the imports from going round.
 */
import { emitConstantValue } from "../body/constants.js";
import type { Definitions } from "../emitter.js";
import { aliasedType } from "./aliases.js";
import { buildConstructor, defineClone, defineFields } from "./classes.js";
import { defineFunction } from "./functions.js";
import { defineGlobal, defineStaticMember } from "./globals.js";
import { defineLayout } from "./shapes.js";

export const DEFINITIONS: Definitions = {
  function: defineFunction,
  global: defineGlobal,
  staticMember: defineStaticMember,
  fields: defineFields,
  classConstructor: buildConstructor,
  clone: defineClone,
  aliasedType,
  layout: defineLayout,
  constant: emitConstantValue,
};
