// The package has no declarations. These cover the part that is used.
declare module 'jsonstat-toolkit' {
  interface Dimension {
    id: string[];
    label: string | null;
    Category(index: number): { label?: string } | null;
  }
  interface Dataset {
    id: string[];
    value: unknown[] | null;
    status: unknown[] | null;
    Dimension(id: string): Dimension;
  }
  export default function jsonStat(json: object): Dataset;
}
