// What the editor can ask about a file. A place is an offset in its text.

import ts from "typescript-in-page";
import { pathOf, service } from "./service.ts";

export interface Info {
  signature: string;
  comment: string;
  /** What else must change if this completion is taken: its import. */
  changes?: { from: number; to: number; insert: string }[];
}

export interface Choice {
  name: string;
  boost: number;
  /** It must be imported first. */
  isImported: boolean;
  source?: string;
  data?: ts.CompletionEntryData;
}

const MAX_ERRORS = 100;
const PREFERENCES: ts.UserPreferences = { includeCompletionsForModuleExports: true, quotePreference: "double" };
const FORMAT: ts.FormatCodeSettings = { ...ts.getDefaultFormatCodeSettings("\n"), indentSize: 2, tabSize: 2 };

function infoOf(parts?: ts.SymbolDisplayPart[], documentation?: ts.SymbolDisplayPart[]): Info {
  // Of an imported name, TypeScript also says that it is an alias, and how it was imported.
  const signature = ts.displayPartsToString(parts).replace(/^\(alias\) |\n(import|export) \S+$/g, "");
  return { signature, comment: ts.displayPartsToString(documentation).replace(/\s*\n\s*/g, " ") };
}

export const answers = {
  errors(name: string): { from: number; to: number; message: string }[] {
    if (name.endsWith(".json")) return [];
    const path = pathOf(name);
    const all = [...service.getSyntacticDiagnostics(path), ...service.getSemanticDiagnostics(path)];
    return all.slice(0, MAX_ERRORS).map(({ start = 0, length = 0, messageText }) => {
      return { from: start, to: start + length, message: ts.flattenDiagnosticMessageText(messageText, "\n") };
    });
  },

  complete(name: string, at: number): Choice[] {
    const entries = service.getCompletionsAtPosition(pathOf(name), at, PREFERENCES)?.entries ?? [];
    // Our declarations export more to each other than the package does to a program.
    const isOffered = ({ source = "xinuwin" }: ts.CompletionEntry): boolean => /^(xinuwin$|\.\/)/.test(source);
    return entries.filter(isOffered).map(({ name, sortText, source, data }) => {
      const isNear = Number.parseInt(sortText, 10) < 15;
      return { name, boost: isNear ? 2 : source ? 1 : 0, isImported: source !== undefined, source, data };
    });
  },

  explain(name: string, at: number, { name: entry, source, data }: Choice): Info | undefined {
    const details = service.getCompletionEntryDetails(pathOf(name), at, entry, FORMAT, source, PREFERENCES, data);
    const changes = details?.codeActions?.[0]?.changes[0]?.textChanges.map(({ span, newText }) => {
      return { from: span.start, to: span.start + span.length, insert: newText };
    });
    return details && { ...infoOf(details.displayParts, details.documentation), changes };
  },

  describe(name: string, at: number): Info | undefined {
    const info = service.getQuickInfoAtPosition(pathOf(name), at);
    return info && infoOf(info.displayParts, info.documentation);
  },

  /** The name at that place if it has a comment, or else the call that is around it. */
  describeCall(name: string, at: number): Info | undefined {
    const own = answers.describe(name, at);
    if (own?.comment) return own;
    const help = service.getSignatureHelpItems(pathOf(name), at, undefined);
    const call = help?.items[help.selectedItemIndex];
    if (!call) return undefined;
    const between = call.separatorDisplayParts;
    const parameters = call.parameters.flatMap(({ displayParts }, nth) => [
      ...(nth > 0 ? between : []),
      ...displayParts,
    ]);
    return infoOf([...call.prefixDisplayParts, ...parameters, ...call.suffixDisplayParts], call.documentation);
  },
};

export type Answers = typeof answers;
