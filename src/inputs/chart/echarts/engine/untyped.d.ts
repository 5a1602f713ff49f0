declare module 'echarts/lib/theme/dark.js' {
  const theme: Record<string, unknown>;
  export default theme;
}
